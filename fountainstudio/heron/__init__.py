"""Heron's fountain: the simulation, sweeps, fitting and design."""
