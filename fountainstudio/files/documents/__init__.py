"""Readable, versioned JSON files that each hold one record."""

from .format import DocumentFormat, Upgrade

__all__ = ["DocumentFormat", "Upgrade"]
