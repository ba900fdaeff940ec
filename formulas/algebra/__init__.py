"""The algebras that a formula is written over: exact numbers, and sympy expressions."""
