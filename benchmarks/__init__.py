"""Benchmarks: run one with `python -m benchmarks.NAME`, alone on the machine."""
