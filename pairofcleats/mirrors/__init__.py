"""Milvus and Neo4j. SQL is the truth: a mirror is compared with it, and brought level."""
