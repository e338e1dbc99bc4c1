"""What workers add to a finished plan that has travel: offers to drive less, and its roads on the map."""
