"""From the bytes of one file to its outline: chunks, fingerprints and edges."""
