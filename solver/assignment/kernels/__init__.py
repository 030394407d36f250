"""The compiled search over an assignment problem. Kernels never allocate: `layout` does."""
