"""Data that ships with the program: catalogue, examples and icons."""
