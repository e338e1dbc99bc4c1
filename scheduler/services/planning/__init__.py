"""Asking for a plan, or for the rest of one."""
