"""DMX frames and live output."""
