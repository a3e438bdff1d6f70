"""What a learner tells its results to, and asks before it runs a test."""
