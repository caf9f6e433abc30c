"""Pumps, nozzles, pipes, lights and fluids, as catalogues and projects store them."""
