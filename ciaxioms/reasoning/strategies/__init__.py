"""Ways to write a proof of something that is known to follow.

`simplest` tries them in order: `chaining` forwards, then by contradiction, then by `cases`.
"""
