"""The product's own builds, the snapshots that name builds, and the package graph."""
