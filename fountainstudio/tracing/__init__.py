"""Measuring a show from video."""
