"""What names refer to: imports, calls and exports, followed across the files of a version."""
