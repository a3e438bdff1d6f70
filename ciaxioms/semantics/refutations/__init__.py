"""Ways to show that some facts have no model. Each gives the true clauses that it used."""
