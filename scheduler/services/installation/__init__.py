"""Backups, upgrades and example data."""
