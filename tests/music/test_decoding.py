import os
import wave

import av
import numpy as np
import pytest

from fountainstudio.errors import FountainError
from fountainstudio.music import decoding
from fountainstudio.music.decoding import decode
from fountainstudio.progress import Cancelled, Progress
from tests.tunes import CODECS, audio_of, write_sound

RATE = 48_000


def pips(seconds=3):
    """One on the left 0.5 s from the start, and one on the right 0.5 s from the end."""
    sound = np.random.default_rng(0).normal(0, 0.01, (seconds * RATE, 2))
    for channel, middle in enumerate((RATE // 2, len(sound) - RATE // 2)):
        sound[middle - 20 : middle + 21, channel] = 0.8 * np.hanning(41)
    return audio_of(sound, RATE)


def write_wav(path, samples, rate=RATE):
    with wave.open(str(path), "wb") as file:
        file.setparams((samples.shape[1], samples.itemsize, rate, 0, "NONE", ""))
        file.writeframes(samples.tobytes())
    return path


@pytest.fixture(scope="module")
def songs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("songs")
    return {suffix: write_sound(folder / f"Noël{suffix}", pips()) for suffix in CODECS}


@pytest.mark.parametrize("suffix", CODECS)
def test_every_format_keeps_its_timing_and_its_sides(songs, suffix):
    audio = decode(songs[suffix])
    assert (audio.samples.dtype, audio.rate) == (np.int16, RATE)
    assert audio.length_ms == pytest.approx(3000, abs=22)  # AAC fills its last frame.
    assert audio.samples.argmax(axis=0) / RATE == pytest.approx([0.5, 2.5], abs=2e-4)


@pytest.mark.parametrize("suffix", [".wav", ".flac"])
def test_lossless_formats_come_back_exactly(songs, suffix):
    assert np.array_equal(decode(songs[suffix]).samples, pips().samples)


@pytest.mark.parametrize("has_header", [True, False])
def test_a_variable_bitrate_mp3_keeps_time(tmp_path, monkeypatch, has_header):
    source = pips(4)
    source.samples[: RATE // 3] = source.samples[RATE * 2 // 3 : 2 * RATE] = 0
    path = write_sound(
        tmp_path / "varied.mp3",
        source,
        options={"flags": "+qscale", "global_quality": "118"},
        header={"write_xing": str(int(has_header))},
    )
    with av.open(str(path)) as container:
        assert len({packet.size for packet in container.demux()}) > 3
    # The length that is guessed from its silent start is past this limit.
    monkeypatch.setattr(decoding, "LONGEST_MUSIC_MINUTES", 4.2 / 60)
    delay_s = 0 if has_header else 1105 / RATE  # LAME's, which only the header tells.
    found_s = decode(path).samples.argmax(axis=0) / RATE
    assert found_s == pytest.approx([0.5 + delay_s, 3.5 + delay_s], abs=2e-4)


@pytest.mark.parametrize("channels", [1, 3, 6, 8, 9, 32])
def test_any_number_of_channels_becomes_stereo_at_the_same_level(tmp_path, channels):
    tone = (20_000 * np.sin(np.arange(9600) / 9)).astype("<i2")[:, None]
    audio = decode(write_wav(tmp_path / "many.wav", tone.repeat(channels, axis=1)))
    assert audio.samples.shape == (9600, 2)
    assert np.abs(audio.samples - tone).max() <= 3


@pytest.mark.parametrize(("rate", "kept"), [(4000, 8000), (11_025, 11_025), (192_000, 48_000)])
def test_odd_rates_keep_their_length(tmp_path, rate, kept):
    audio = decode(write_wav(tmp_path / "odd.wav", np.ones((rate, 2), "<i4") << 24, rate))
    assert (audio.rate, audio.length_ms) == (kept, 1000)
    assert audio.samples[kept // 2].tolist() == [256, 256]


def test_the_content_decides_the_format_and_stray_tags_do_no_harm(songs, tmp_path):
    path = tmp_path / "really an mp3.wav"
    path.write_bytes(songs[".mp3"].read_bytes() + b"APETAGEX" + bytes(range(256)) * 4)
    assert decode(path).length_ms == pytest.approx(3000, abs=60)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "does not exist"), (b"", "is empty"), (b"Lyrics\n" * 99, "is not a WAV, MP3")],
)
@pytest.mark.parametrize("suffix", CODECS)
def test_what_is_no_music_is_named_with_the_cause(tmp_path, suffix, content, cause):
    path = tmp_path / f"song{suffix}"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(FountainError, match=f"song{suffix}.*{cause}"):
        decode(path)


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(FountainError, match="is not a file"):
        decode(tmp_path)


@pytest.mark.parametrize("suffix", [".wav", ".mp3", ".flac", ".m4a"])
def test_half_a_download_is_refused(songs, tmp_path, suffix):
    data, path = songs[suffix].read_bytes(), tmp_path / f"half{suffix}"
    path.write_bytes(data[: len(data) // 2])
    with pytest.raises(FountainError, match="damaged"):
        decode(path)


@pytest.mark.parametrize("suffix", [".mp3", ".flac", ".m4a", ".opus"])
def test_a_hole_does_not_silently_shorten_the_song(songs, tmp_path, suffix):
    data, path = bytearray(songs[suffix].read_bytes()), tmp_path / f"hole{suffix}"
    fifth = len(data) // 5
    data[fifth : 3 * fifth] = bytes(2 * fifth)
    path.write_bytes(data)
    with pytest.raises(FountainError, match="damaged"):
        decode(path)


def test_files_without_sound_say_so(tmp_path):
    with av.open(str(tmp_path / "film.mp4"), "w") as container:
        stream = container.add_stream("mpeg4", 25, width=16, height=16)
        container.mux(stream.encode(av.VideoFrame(16, 16, "yuv420p")) + stream.encode(None))
    write_wav(tmp_path / "nothing.wav", np.zeros((0, 2), "<i2"))
    for name in ("film.mp4", "nothing.wav"):
        with pytest.raises(FountainError, match="holds no sound"):
            decode(tmp_path / name)


def test_an_overlong_file_is_refused_before_it_is_decoded(tmp_path):
    path = write_wav(tmp_path / "long.wav", np.zeros((61 * 60 * 100, 1), np.uint8), rate=100)
    progress = Progress()
    with pytest.raises(FountainError, match="longer than the limit of 60 minutes"):
        decode(path, progress)
    assert progress.share is None


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("list.mp3", "ffconcat version 1.0\nfile other.mp3\n"),
        ("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\nother.mp3\n#EXT-X-ENDLIST\n"),
    ],
)
def test_a_playlist_is_not_followed(songs, tmp_path, monkeypatch, name, text):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.mp3").write_bytes(songs[".mp3"].read_bytes())
    (tmp_path / name).write_text(text)
    with av.open(os.fspath(tmp_path / name)) as unguarded:
        assert unguarded.streams.audio
    with pytest.raises(FountainError, match="is not a WAV"):
        decode(tmp_path / name)


def test_decoding_reports_progress_and_can_be_cancelled(songs):
    progress = Progress()
    decode(songs[".flac"], progress)
    assert progress.share == 1
    progress.cancel()
    with pytest.raises(Cancelled):
        decode(songs[".flac"], progress)
