"""Beyond one optimum: ranked preferences, repair, and why each vertex was deleted."""
