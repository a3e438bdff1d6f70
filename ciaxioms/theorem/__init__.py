"""The theorem behind Figure 7, which ``docs/theorem.md`` proves, put to work.

`stack_machine` runs Algorithm 3 as the theorem describes it, with no engine. `counts` adds up its
tests, `predictions` explains each query, and `lowest_ratio` finds the extreme graphs. No engine may
import any of this, so that the engines remain a check of it.
"""
