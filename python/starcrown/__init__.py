"""Kernels and solvers for Bounded-Degree Vertex Deletion."""
