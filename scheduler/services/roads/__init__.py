"""Distances, times and lines by road, from a server that speaks OSRM's protocol."""
