"""The AST that every notation parses into, and the passes over it."""
