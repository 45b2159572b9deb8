"""Released names that the product no longer uses under that name.

The TOML tables here say where each lives today (see `dst.moved`), and the modules hold superseded functions.
Nothing else in the product imports from this package.
"""
