"""Follows one symbol back through the commits of a repository."""
