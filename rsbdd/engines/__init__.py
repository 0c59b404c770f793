"""The engines behind one interface (`interface`), their table (`registry`), and the cross-check."""
