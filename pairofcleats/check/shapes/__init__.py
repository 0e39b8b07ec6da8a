"""The rules that compare two versions of one symbol. Each file has those on one part of it."""
