"""Run with ``make benchmark``."""
