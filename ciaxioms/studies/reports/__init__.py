"""One module for each kind of report.

Each has ``draw(result)``, which returns the figure, and ``describe(result)``, which yields
sections of Markdown with the verdicts first.
"""
