"""Read what students hand in, and mark each kind of answer. No solver takes part."""
