"""Carrying runs out, away from any request."""
