"""From a question to its verdict: the derivation, its analysis, and checks by samples."""
