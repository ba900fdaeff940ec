"""Proofs of claims for all parameters. docs/proofs.md describes the method."""
