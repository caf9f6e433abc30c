"""Physics on numbers: friction, curves, pumps, jets and circuits."""
