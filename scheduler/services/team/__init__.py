"""All of a manager's executives at once."""
