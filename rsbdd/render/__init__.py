"""Results as text.

In goes a BDD, a tree, an answer or an engine's trace. Out come the lines of a table, or a drawing in DOT.
"""
