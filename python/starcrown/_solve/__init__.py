"""The engines behind `solve`, and the ways to run them.

Everything here counts the vertices that are kept, as the native `Search` does: a solution is a
mask of them, and a bound is a `limit` on their number. The `Search` holds the best of both for
each connected part, and every engine only offers improvements to it.
"""
