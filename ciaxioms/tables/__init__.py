"""Tables of data: read them, draw them at random, and test statements on them."""
