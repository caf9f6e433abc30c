"""The music lane above the timeline, and the Music menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from fountainstudio.music.decoding import SUFFIXES
from fountainstudio.project import Project
from fountainstudio.show import score_edits
from fountainstudio.show.score import Marker

from ..shell.commands import Command, Entry
from ..shell.file_dialogs import ask_to_open
from ..shell.workspace import Studio
from ..timeline.axis import HEADER_WIDTH
from ..timeline.view import TimelineView
from ..widgets.panel import button, fill, row
from ..widgets.text import label, tooltip
from ..widgets.theme import set_icon
from .editor import ScoreEditor
from .header import Header
from .popover import Popover
from .song import Song
from .strip import Strip

_SONGS = f"Music (*{' *'.join(SUFFIXES)});;All files (*)"
_FILE = ["music.attach", "music.locate", "music.remove", "-", "music.offset", "music.mute"]
_TEMPO = ["music.half", "music.double", "music.off_beats", "music.detect", "music.clear"]
MENU: list[Entry] = [
    *(*_FILE, "-", "music.tap", *_TEMPO, "-"),
    *("music.marker", "music.rename", "music.delete"),
]


class MusicLane(QWidget):
    def __init__(self, studio: Studio, timeline: TimelineView) -> None:
        super().__init__()
        self._studio, self._timeline = studio, timeline
        self.song = Song(studio, self)
        self.editor = ScoreEditor(studio, self)
        self.strip = Strip(self.song, self.editor, timeline)
        self._add_commands()
        self.header = Header(studio.commands, self.strip)
        self.invitation = self._invitation()
        self.fault = label(role="warning")
        self.locate_button = button("Locate…", self._choose_location, "folder-search-outline")
        self._notice = row(self.locate_button, self.fault)
        self._notice.setContentsMargins(6, 2, 6, 2)
        self.fault.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.locate_button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        fill(self, self.invitation, self._notice, self.strip)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        studio.document.project_changed.connect(self._refresh)
        self.song.changed.connect(self._refresh)
        self.song.changed.connect(studio.commands.refresh)
        self.editor.selection_changed.connect(studio.commands.refresh)
        self.strip.menu_requested.connect(self._open_menu)
        self.strip.rename_requested.connect(self._edit_marker)
        self._refresh()

    def attach(self, path: Path) -> None:
        self._studio.commands.tab_requested.emit("Show")
        self.song.attach(path)

    def _add_commands(self) -> None:
        song, editor, playback = self.song, self.editor, self._studio.playback

        def edit(title: str, change: Callable[[Project], Project]) -> Callable[[], object]:
            return partial(self._studio.document.edit, title, change)

        def has_music() -> bool:
            return bool(song.score.music)

        def has_beats(least: int) -> Callable[[], bool]:
            return lambda: len(song.score.beats_ms) >= least

        self._studio.commands.add([
            Command("music.attach", "&Attach Music…", self._choose_song, "Ctrl+Shift+M",
                    "music-note-plus", tip="WAV, MP3, FLAC, OGG or M4A. Its beats are detected."),
            Command("music.locate", "&Locate Music…", self._choose_location, "",
                    "folder-search-outline", has_music,
                    tip="Use another file of the same song, and keep the beats."),
            Command("music.remove", "&Remove Music", edit("Remove music", score_edits.remove_music),
                    "", "music-note-off", has_music, tip="With its beats. Markers stay."),
            Command("music.mute", "M&ute", self._toggle_mute, "Shift+M", "volume-high", has_music,
                    lambda: playback.muted),
        ])  # fmt: skip
        self._studio.commands.add([
            Command("music.offset", "&Offset…", self._edit_offset, enabled=has_music,
                    tip="When the music starts. Shift and a drag in the waveform move it too."),
            Command("music.tap", "&Tap Beat", editor.tap, "B", "gesture-tap",
                    lambda: playback.playing,
                    tip="While the show plays. Taps replace the beats that they pass."),
            Command("music.half", "&Half Tempo", edit("Half tempo", score_edits.half_tempo),
                    enabled=has_beats(3), tip="Half tempo keeps every second beat."),
            Command("music.double", "&Double Tempo", edit("Double tempo", score_edits.double_tempo),
                    enabled=has_beats(2), tip="Double tempo puts a beat between every two."),
            Command("music.off_beats", "&Shift by Half a Beat",
                    edit("Shift beats", score_edits.to_off_beats), enabled=has_beats(2),
                    tip="For beats that were found on the off-beat."),
            Command("music.detect", "Detect &Beats Again", song.detect_again, "", "metronome",
                    lambda: song.sound is not None, tip="They replace the beats that you edited."),
            Command("music.clear", "&Clear Beats",
                    edit("Clear beats", partial(score_edits.change_score, beats_ms=())),
                    enabled=has_beats(1)),
            Command("music.marker", "Add &Marker",
                    lambda: self._add_marker(round(playback.position_ms)), "M", "flag-outline",
                    tip="At the playhead. Keyframes and clips snap to markers."),
            Command("music.rename", "Re&name Marker…", self._edit_marker,
                    enabled=lambda: isinstance(editor.selected, Marker)),
            Command("music.delete", "D&elete Beat or Marker", editor.delete,
                    enabled=lambda: editor.selected is not None),
        ], only_in=self)  # fmt: skip
        for held_down in ("music.tap", "music.marker"):
            self._studio.commands[held_down].setAutoRepeat(False)

    def _invitation(self) -> QToolButton:
        invitation = QToolButton()
        invitation.setText("Drop a song here, or click to attach one")
        set_icon(invitation, "music-note-plus")
        invitation.setIconSize(QSize(15, 15))
        invitation.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        invitation.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        invitation.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        invitation.setCursor(Qt.CursorShape.PointingHandCursor)
        invitation.setStyleSheet(
            "QToolButton { border: 1px dashed rgba(128, 140, 160, 45%); margin: 1px 4px;"
            " padding: 1px 4px; }"
        )
        invitation.clicked.connect(self._choose_song)
        return invitation

    def _refresh(self) -> None:
        song, score, commands = self.song, self.song.score, self._studio.commands
        is_empty = not (score.music or score.beats_ms or score.markers)
        self.invitation.setVisible(not score.music)
        self.strip.setVisible(not is_empty)
        self.header.show_score(score, song.name)
        self._notice.setVisible(bool(song.fault))
        self.fault.setText(f"{song.fault} The show keeps its beats, and plays silently.")
        self.fault.setToolTip(tooltip(f"{song.fault}\n{score.music}"))
        commands["music.attach"].setText("Repl&ace Music…" if score.music else "&Attach Music…")

    def _choose_song(self) -> None:
        if path := ask_to_open(self, "Attach music", _SONGS):
            self.attach(path)

    def _choose_location(self) -> None:
        if path := ask_to_open(self, f"Locate {self.song.name}", _SONGS):
            self.song.locate(path)

    def _toggle_mute(self) -> None:
        playback = self._studio.playback
        playback.set_muted(not playback.muted)
        glyph = "volume-off" if playback.muted else "volume-high"
        set_icon(self._studio.commands["music.mute"], glyph)

    def _add_marker(self, time_ms: int) -> None:
        # While it plays, the keyboard must stay free for the next marker.
        if self.editor.add_marker(time_ms) and not self._studio.playback.playing:
            self._edit_marker()

    def _edit_marker(self) -> None:
        if isinstance(marker := self.editor.selected, Marker):
            popover = Popover(self, marker, ("name", "time_ms"), self.editor.change_marker)
            popover.open_at(self._below(marker.time_ms))

    def _edit_offset(self) -> None:
        score = self.song.score
        popover = Popover(self, score, ("offset_ms",), self.editor.change_offset)
        popover.open_at(self._below(score.offset_ms))

    def _below(self, time_ms: int) -> QPoint:
        x = max(self._timeline.axis.clamped_x(time_ms), HEADER_WIDTH)
        return self._timeline.mapToGlobal(QPoint(round(x), 0))

    def _open_menu(self, time_ms: int, where: QPoint) -> None:
        commands, selected = self._studio.commands, self.editor.selected
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if isinstance(selected, Marker):
            commands.put(menu, ["music.rename"])
            menu.addAction("Delete Marker", self.editor.delete)
        elif selected:
            menu.addAction("Delete Beat", self.editor.delete)
        else:
            snapped = self._timeline.snapped(self._timeline.axis.x_of(time_ms))
            menu.addAction("Add Marker Here", partial(self._add_marker, snapped))
            menu.addAction("Add Beat Here", partial(self.editor.add_beat, time_ms))
        commands.put(menu, ["-", *_TEMPO, "-", *_FILE])
        menu.popup(where)
