"""Diagrams that release 1.0 pickled look for `Bdd` here."""

from rsbdd.bdd.named import Bdd

__all__ = ["Bdd"]
