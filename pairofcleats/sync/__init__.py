"""The versioned store behind `sync`, `search`, `history` and the service."""
