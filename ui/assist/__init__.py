"""Edits that the program works out: repair, drafts, the energy budget and timing to the beat."""
