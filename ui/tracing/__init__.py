"""The Video tab: measuring a show from footage."""
