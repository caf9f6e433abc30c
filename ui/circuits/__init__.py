"""The Circuits and Pool docks."""
