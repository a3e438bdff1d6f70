"""Graph files. Each module is one format: whether some text is in it, and how to read and write it.

`choosing` decides the format. A reader adds variables and links to a `sketch`, which checks them.
"""
