"""The timeline: rows of jets and clips, and the gestures that edit them."""
