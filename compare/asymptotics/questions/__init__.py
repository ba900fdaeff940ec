"""Reading the question of a ratio: its schemes, its parameters and its claim."""
