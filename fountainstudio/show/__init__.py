"""An installation, its choreography, and what the pumps make of it."""
