"""Index files on disk, in every layout that the Node tool writes."""
