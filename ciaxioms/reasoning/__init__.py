"""Answer a person's question from facts and axioms, with the evidence."""
