"""The fountain at night."""
