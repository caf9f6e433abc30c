"""The Live tab: the patch, the output and its monitor."""
