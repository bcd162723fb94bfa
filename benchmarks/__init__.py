"""Time tropicheck beside its peers. Run `python -m benchmarks`; docs/performance.md holds the figures."""
