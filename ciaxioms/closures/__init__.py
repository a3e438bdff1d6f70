"""Forward chaining: apply the axioms to some facts until nothing new appears."""
