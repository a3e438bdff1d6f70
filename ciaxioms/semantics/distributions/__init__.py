"""Real distributions as models: tables of probabilities, and covariance matrices.

Up to four variables the `witnesses` decide everything. The general problem is undecidable, so
`distribution_class` looks for a model and for a refutation, and says so when it finds neither.
"""
