"""Algorithm 3, and the learners built on it."""
