"""Source trees: commits, the staging area and work trees. Nothing here writes to a repository."""
