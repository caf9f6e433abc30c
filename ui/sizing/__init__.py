"""The Sizing tab."""
