"""One class for each output format."""
