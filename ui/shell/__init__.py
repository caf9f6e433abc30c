"""The main window, and the state that all its views share."""
