"""The music lane above the timeline."""
