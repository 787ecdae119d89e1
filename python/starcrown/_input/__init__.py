"""From the arguments of a call to a checked problem, in positions and integers."""
