"""The algebra of germs, which are functions of one large variable, and their expansions."""
