"""What customers are owed: counts, standing days, due dates and the clock. `owed.Owed` is the way in."""
