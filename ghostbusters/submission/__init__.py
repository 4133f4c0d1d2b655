"""Students' code: finding it, loading it, and saying where it went wrong."""
