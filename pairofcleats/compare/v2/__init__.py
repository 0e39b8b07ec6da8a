"""`semantic-v2`: what a reviewer would say changed."""
