import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget

from ui.equipment.panel import EquipmentPanel


@pytest.fixture
def panel(studio):
    """In a dock of the main window, where its keys compete with the window's shortcuts."""
    dock = QDockWidget(studio.window)
    dock.setObjectName("Equipment under test")
    dock.setWidget(EquipmentPanel(studio.window.studio))
    studio.window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
    dock.show()
    studio.settle()
    return dock.widget()
