"""What Python adds to the native solver: conversions, checks, signals and outside engines.

Everything here counts the weight that is kept, as the solver does: a solution is a mask of kept
vertices, and a `limit` is an upper bound on their weight.
"""
