//! Exact search, local search and lower bounds on graphs with capacities.
