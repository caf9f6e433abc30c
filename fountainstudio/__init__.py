"""Fountain Studio: choreograph fountains and check that the pumps can play them."""
