"""The show's music file: decoded once on a worker, and looked for when it has moved."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from fountainstudio.errors import FountainError
from fountainstudio.files.links import EXAMPLE_PREFIX, file_name
from fountainstudio.files.music import file_of, score_of, stored_name
from fountainstudio.music.decoding import Audio, decode
from fountainstudio.progress import Progress
from fountainstudio.project import Project
from fountainstudio.show import score_edits
from fountainstudio.show.score import Score
from fountainstudio.units import clock

from ..shell.worker import Lane
from ..shell.workspace import Studio
from .waveform import Waveform

T = TypeVar("T")
_SAME_LENGTH_MS = 500
"""Encoders pad a song differently."""


class Sound(NamedTuple):
    music: str
    """As a score names it."""
    audio: Audio
    waveform: Waveform


class _Reader(Lane):
    """Gives up the file that it is reading when another is wanted, or the window closes."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.progress = Progress()

    def drop(self) -> None:
        self.progress.cancel()
        self.progress = Progress()
        super().drop()


class Song(QObject):
    """Keeps `sound`, and the playhead's audio, in step with the project."""

    changed = Signal()

    def __init__(self, studio: Studio, parent: QObject) -> None:
        super().__init__(parent)
        self.sound: Sound | None = None
        self.fault = ""
        """Why the project's music cannot be played."""
        self._studio, self._document = studio, studio.document
        self._music = ""
        self._spare: Sound | None = None
        """The sound before this one, so that undo reads no file."""
        self._openings = 0
        self._reader = _Reader(self)
        self._document.project_changed.connect(self._follow_project)
        self._document.opened.connect(self._start_afresh)
        self._start_afresh()

    @property
    def score(self) -> Score:
        return self._document.project.show.score

    @property
    def name(self) -> str:
        return _name(self.score.music)

    @property
    def loading(self) -> bool:
        return self._reader.busy

    def attach(self, path: Path) -> None:
        def read(progress: Progress) -> tuple[Sound, Score]:
            sound = _read(stored_name(path), progress)
            return sound, score_of(path, sound.audio, progress)

        def attach(result: tuple[Sound, Score]) -> None:
            sound, score = result
            before = self._document.project.show.duration_ms
            if self._commit("Attach music", sound, partial(score_edits.attach, score=score)):
                after = self._document.project.show.duration_ms
                self._say(f"Attached {path.name}: {_found(score)}.{_length(score, before, after)}")

        self._run(f"Reading {path.name}", read, attach)

    def locate(self, path: Path) -> None:
        """Another file for the same song. Beats, markers and the offset stay as they are."""
        lost = self.score.music

        def located(sound: Sound) -> None:
            if self.score.music == lost:
                self._studio.settings.put(_moved_key(lost), sound.music)
                self._relink(sound)

        self._run(f"Reading {path.name}", partial(_read, stored_name(path)), located)

    def detect_again(self) -> None:
        if (sound := self.sound) is None:
            return

        def detected(found: Score) -> None:
            change = partial(score_edits.detected_again, found=found)
            if self.score.music == sound.music and self._document.edit("Detect beats", change):
                self._say(f"{self.name}: {_found(found)}.")

        self._run("Finding beats", partial(score_of, file_of(sound.music), sound.audio), detected)

    def _run(self, title: str, work: Callable[[Progress], T], done: Callable[[T], None]) -> None:
        """The result is dropped if another project has been opened in the meantime."""
        opening = self._openings
        self._studio.jobs.run(
            title, work, lambda result: done(result) if opening == self._openings else None
        )

    def _commit(self, title: str, sound: Sound, change: Callable[[Project], Project]) -> bool:
        def commit() -> None:
            project = change(self._document.project)
            self._reader.drop()
            self._music = sound.music
            self._use(sound)
            self._document.commit(title, project)

        return self._document.attempt(commit)

    def _relink(self, sound: Sound) -> None:
        self._commit("Locate music", sound, partial(score_edits.change_score, music=sound.music))
        self._say(f"Found the music at {sound.music}. {self._misfit(sound)}".strip())

    def _misfit(self, sound: Sound) -> str:
        now, then = sound.audio.length_ms, self.score.length_ms
        if abs(now - then) <= _SAME_LENGTH_MS:
            return ""
        return (
            f"{self.name} lasts {clock(now / 1000)}, but its beats were made for "
            f"{clock(then / 1000)}. Music › Detect Beats Again renews them."
        )

    def _start_afresh(self) -> None:
        self._openings += 1
        self.sound = self._spare = None
        self._load(self._studio.settings.text(_moved_key(self.score.music)))

    def _follow_project(self) -> None:
        if self.score.music != self._music:
            self._load()

    def _load(self, moved_to: str = "") -> None:
        music = self._music = self.score.music
        self._reader.drop()
        at_hand = self._spare if self._spare and self._spare.music == music else None
        if music and at_hand is None:
            work = partial(_find, music, moved_to, self._reader.progress)
            self._reader.submit(work, self._loaded, self._failed)
        self._use(at_hand)

    def _loaded(self, sound: Sound) -> None:
        if sound.music != self._music:
            self._relink(sound)
            return
        self._use(sound)
        if misfit := self._misfit(sound):
            self._say(misfit)

    def _failed(self, error: Exception) -> None:
        self._use(None, str(error))
        if not isinstance(error, FountainError):
            raise error

    def _use(self, sound: Sound | None, fault: str = "") -> None:
        self._spare = self.sound or self._spare
        self.sound, self.fault = sound, fault
        self._studio.playback.set_audio(sound.audio if sound else None)
        self.changed.emit()

    def _say(self, text: str) -> None:
        self._document.said.emit(text, False)


def _read(music: str, progress: Progress) -> Sound:
    audio = decode(file_of(music), progress)
    return Sound(music, audio, Waveform.of(audio, progress))


def _find(music: str, moved_to: str, progress: Progress) -> Sound:
    for each in filter(None, (music, moved_to)):
        # A folder that may not be read, or a name from another system, is as good as missing.
        with suppress(OSError):
            if file_of(each).is_file():
                return _read(each, progress)
    raise FountainError(f"{_name(music)} is missing.")


def _name(music: str) -> str:
    return file_name(music.removeprefix(EXAMPLE_PREFIX))


def _moved_key(music: str) -> str:
    return "moved_music/" + hashlib.sha256(music.encode(errors="replace")).hexdigest()[:16]


def _found(score: Score) -> str:
    if len(score.beats_ms) < 2:
        return "no beat was found. Press B while it plays to tap one"
    return f"{score.bpm:.0f} bpm, {len(score.beats_ms)} beats"


def _length(score: Score, before_ms: int, after_ms: int) -> str:
    length = clock(after_ms / 1000)
    if after_ms < score.length_ms:
        return f" The show ends before the song, at {length}: it may have no more frames."
    if after_ms == before_ms:
        return ""
    return f" The show is {'lengthened' if after_ms > before_ms else 'shortened'} to {length}."
