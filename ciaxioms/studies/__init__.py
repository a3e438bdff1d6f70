"""Expand a spec into runs, execute them, summarise and plot."""
