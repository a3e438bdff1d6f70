"""Read a table as it was saved, and say what was decided about it.

`sources` turns any source into `raw` columns, by way of `delimited`, `arff` or `grid`.
`cleaning` makes a DataFrame of categories and numbers from them, and `encoding` makes that
into the small integers that are counted.
"""
