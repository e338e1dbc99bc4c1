"""The loops of the route search, which Numba compiles. Nothing else in the engine imports Numba."""
