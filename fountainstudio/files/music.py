"""From a sound file to a show's score, and back to the file."""

from pathlib import Path

from ..bundled import resource
from ..music.beats import find_beats
from ..music.decoding import Audio
from ..music.loudness import loudness
from ..progress import Progress
from ..show.score import Score
from .links import EXAMPLE_PREFIX, file_name


def score_of(path: Path, audio: Audio, progress: Progress | None = None) -> Score:
    beats = find_beats(audio, progress)
    return Score(
        music=stored_name(path),
        length_ms=audio.length_ms,
        beats_ms=tuple(round(1000 * time) for time in beats.times_s),
        loudness=loudness(audio),
    )


def file_of(stored: str) -> Path:
    """The file that `Score.music` names, which may be missing."""
    if stored.lower().startswith(EXAMPLE_PREFIX):
        return resource("examples", file_name(stored[len(EXAMPLE_PREFIX) :]).lower())
    return Path(stored)


def stored_name(path: Path) -> str:
    """What `Score.music` holds for a file. A bundled tune is found wherever the program is."""
    path = path.absolute()
    is_bundled = path.parent.resolve() == resource("examples").resolve()
    return EXAMPLE_PREFIX + path.name if is_bundled else str(path)
