"""Each region's workload, and moving customers between regions."""
