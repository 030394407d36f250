"""The explicit form: a binary quadratic program given by sparse matrices."""
