"""How a plan is shown, on a page or in a file. It knows nothing of Django."""
