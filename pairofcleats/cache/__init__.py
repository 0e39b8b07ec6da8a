"""A repository's cache: its lock, its refs and the diff registry."""
