"""Read a table as it was saved, and say what was decided about it.

`table_sources` turns any source into `raw` columns, by way of `delimited`, `workbooks` or `arff`.
`cleaning` makes a DataFrame of categories and numbers from them, after `weights` and
`setting_aside`.
"""
