"""Parts that many views use."""
