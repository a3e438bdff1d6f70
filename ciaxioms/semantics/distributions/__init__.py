"""Real distributions as models: `discrete` tables, and `gaussian` covariance matrices.

Up to four variables the `witnesses` decide everything. The general problem is undecidable, so
`settling` looks for a model and for a refutation, and says so when it finds neither.
"""
