"""The Heron tab."""
