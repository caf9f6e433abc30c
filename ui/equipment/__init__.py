"""The Equipment dock: the catalogues, and an editor for each kind of part."""
