"""Colours, icons and the style sheet, in a dark and a light theme."""

from typing import Any

import qtawesome
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QColor, QIcon, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication

from fountainstudio import units

from .colors import THEMES, Colors

_STYLE = """
QMainWindow::separator {{ background: {window}; width: 5px; height: 5px; }}
QMainWindow::separator:hover, QSplitter::handle:hover {{ background: {border}; }}
QSplitter::handle {{ background: {window}; }}
QToolBar {{ border: 0; spacing: 2px; padding: 2px 4px; background: {window}; }}
QToolBar::separator {{ background: {border}; width: 1px; margin: 5px 6px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px; }}
QToolButton:hover {{ background: {border}; }}
QToolButton:checked {{ background: {tint}; }}
QToolButton:focus, QPushButton:focus {{ border-color: {accent}; }}
QFileDialog QToolButton:enabled {{ background: {muted}; }}
QToolButton::menu-indicator {{ image: none; }}
QPushButton {{ background: {panel}; border: 1px solid {border}; border-radius: 5px;
    padding: 4px 12px; }}
QPushButton:hover {{ border-color: {muted}; }}
QPushButton:checked {{ background: {tint}; }}
QPushButton:default, QPushButton[role="primary"] {{ background: {accent}; color: {on_accent};
    border-color: {accent}; }}
QPushButton:default:focus, QPushButton[role="primary"]:focus {{ border-color: {text}; }}
QPushButton:disabled {{ background: {window}; color: {muted}; border-color: {border}; }}
QLineEdit {{ background: {field}; border: 1px solid {border}; border-radius: 4px;
    padding: 2px 4px; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit[wrong="true"] {{ border-color: {error}; }}
QLineEdit:read-only, QLineEdit:disabled {{ background: {window}; }}
QCheckBox::indicator:unchecked {{ width: 12px; height: 12px; background: {field};
    border: 1px solid {muted}; border-radius: 2px; }}
QDockWidget::title {{ background: {window}; padding: 5px 8px; }}
QTabWidget::pane {{ border: 0; }}
QTabBar {{ qproperty-drawBase: 0; }}
QTabBar::tab {{ background: transparent; color: {muted}; padding: 5px 10px;
    border-bottom: 2px solid transparent; }}
QTabBar::tab:hover {{ color: {text}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {tint}; }}
QAbstractItemView {{ background: {panel}; border: 1px solid {border}; gridline-color: {border};
    selection-background-color: {tint}; selection-color: {text}; }}
QHeaderView {{ border: 0; }}
QHeaderView::section {{ background: {window}; color: {muted}; border: 0; padding: 3px 6px;
    border-bottom: 1px solid {border}; }}
QScrollArea {{ border: 0; }}
QScrollBar {{ background: {window}; }}
QScrollBar:vertical {{ width: 11px; }}
QScrollBar:horizontal {{ height: 11px; }}
QScrollBar::handle {{ background: {border}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 24px; }}
QScrollBar::handle:horizontal {{ min-width: 24px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QToolTip {{ background: {panel}; color: {text}; border: 1px solid {border}; padding: 4px; }}
QStatusBar::item {{ border: 0; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="heading"] {{ font-weight: 600; padding-top: 4px; }}
QLabel[role="figure"] {{ font-size: 12pt; font-weight: 600; padding-bottom: 5px; }}
QLabel[role="error"] {{ color: {error}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="good"] {{ color: {good}; }}
QLabel[role="readout"] {{ background: {panel}; border: 1px solid {muted}; border-radius: 5px;
    padding: 4px 6px; }}
"""


class Look(QObject):
    """The theme and units on show. Whatever draws or formats by itself listens to `changed`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.theme = "dark"

    @property
    def colors(self) -> Colors:
        return THEMES[self.theme]

    def set_units(self, system: units.System) -> None:
        if system != units.system():
            units.use_system(system)
            self.changed.emit()

    def set_theme(self, theme: str) -> None:
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        if theme == self.theme and app.styleSheet():
            return
        self.theme = theme
        if not app.styleSheet():
            app.setStyle("Fusion")
        app.setPalette(_palette(self.colors))
        tint = mix(self.colors.panel, self.colors.accent, 0.25).name()
        app.setStyleSheet(_STYLE.format(tint=tint, **vars(self.colors)))
        for window in app.topLevelWidgets():
            items: list[QAction | QAbstractButton] = list(window.findChildren(QAction))
            for item in items + list(window.findChildren(QAbstractButton)):
                if name := item.property("glyph"):
                    item.setIcon(icon(name))
        self.changed.emit()


look = Look()


def icon(name: str, color: str | None = None) -> QIcon:
    """A Material Design icon. For actions and buttons `set_icon` also follows the theme."""
    disabled = mix(look.colors.window, look.colors.muted, 0.45)
    made: QIcon = qtawesome.icon(
        f"mdi6.{name}", color=color or look.colors.text, color_disabled=disabled
    )
    return made


def set_icon(item: QAction | QAbstractButton, name: str) -> None:
    item.setProperty("glyph", name)
    item.setIcon(icon(name))


def faded(color: Any, alpha: float) -> QColor:
    result = QColor(color)
    result.setAlphaF(alpha)
    return result


def mix(first: Any, second: Any, share: float) -> QColor:
    a, b = QColor(first), QColor(second)
    pairs = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    red, green, blue = (round(x + (y - x) * share) for x, y in pairs)
    return QColor(red, green, blue)


def _palette(colors: Colors) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colors.panel), QColor(colors.window))
    inks = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, color in (
        (inks, colors.text),
        ((role.Base,), colors.field),
        ((role.AlternateBase, role.ToolTipBase), colors.panel),
        ((role.Highlight, role.Link, role.Accent), colors.accent),
        ((role.HighlightedText,), colors.on_accent),
        ((role.PlaceholderText,), colors.muted),
    ):
        for each in roles:
            palette.setColor(each, QColor(color))
    for each in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, each, mix(colors.window, colors.muted, 0.7))
    return palette
