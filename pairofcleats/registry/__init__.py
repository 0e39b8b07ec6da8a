"""The diff registry: diffs stored under the hash of their inputs."""
