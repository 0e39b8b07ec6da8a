"""Text to vectors: the bundled static model, or an OpenAI-compatible endpoint."""
