"""An exact calculator for multi-antenna coded caching."""
