"""Grounding: rewriting rules, terms and quantifiers over the domain away, to leave a plain formula."""
