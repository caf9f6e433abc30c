from ..shell.workspace import Studio
from ..widgets.panel import LazyPanel


class WindPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()

    def refresh(self) -> None:
        pass
