"""From a ref to a version of an index that can be read."""
