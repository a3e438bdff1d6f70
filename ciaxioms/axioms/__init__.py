"""Axiom systems as data: load them, name their rules, and translate them to ASP."""
