"""Decoding, beats and playback of music."""
