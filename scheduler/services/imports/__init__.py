"""Customer lists on their way in and out."""
