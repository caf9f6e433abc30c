"""Calculators that show their working. Each is the record of its own inputs."""
