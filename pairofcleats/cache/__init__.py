"""A repository's cache: where it is, its lock, safe writes, and what saves work."""
