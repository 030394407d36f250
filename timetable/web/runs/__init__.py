"""The pages that start, watch and explain runs."""
