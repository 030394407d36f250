"""Binary quadratic programming by the penalty method (Popov 2017)."""
