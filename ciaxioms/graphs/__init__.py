"""One type for every kind of graph, with separation, Markov statements and equivalence."""
