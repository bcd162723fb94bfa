"""Check many instances: in batches, on any number of workers, with results that stream to disk in order."""
