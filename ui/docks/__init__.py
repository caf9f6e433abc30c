"""The panels around the show."""
