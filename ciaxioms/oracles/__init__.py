"""What answers a learner's queries. Those that use a table are in ``tables``."""
