"""One module for each kind of report.

Each has three functions of a study's result: ``applies``, which says whether the runs can support
the report; ``draw``, which returns its figures by name; and ``describe``, which yields sections of
Markdown with the verdicts first.
"""
