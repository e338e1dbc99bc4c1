"""A period's problem, and its plans and their versions."""
