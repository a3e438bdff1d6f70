"""The logarithm of a chi-squared tail, which stays exact long after the tail underflows."""

from math import lgamma, log

from scipy.special import cython_special

_SMALLEST_TRUSTED = 1e-280


def chi_squared_log_tail(statistic: float, freedom: int) -> float:
    """
    >>> round(chi_squared_log_tail(20_000.0, 2), 6)
    -10000.0
    """
    # With this much freedom to spare the tail rounds to 1, and the freedom may not fit a float.
    if freedom == 0 or freedom > 4 * statistic + 1_000:
        return 0.0
    tail = cython_special.chdtrc(float(freedom), statistic)
    if tail > _SMALLEST_TRUSTED:
        return log(tail)
    # Legendre's continued fraction for the incomplete gamma function, quick this far out.
    shape, x = freedom / 2, statistic / 2
    fraction = 0.0
    for depth in range(12, 0, -1):
        fraction = depth * (shape - depth) / (x - shape + 2 * depth + 1 + fraction)
    return shape * log(x) - x - lgamma(shape) - log(x - shape + 1 + fraction)
