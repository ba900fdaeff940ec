"""From the words of a command and its schemes to the points at which they are evaluated."""
