"""What was to happen in the field, and what did."""
