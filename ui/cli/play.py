"""Send a show to the fountain once, with its music. Ctrl-C stops it safely."""

import argparse
import time
from pathlib import Path

from fountainstudio.control.feed import Playhead
from fountainstudio.control.frames import Frames
from fountainstudio.control.link import MULTICAST, Target
from fountainstudio.control.output import Output
from fountainstudio.control.signals import catching_signals
from fountainstudio.errors import FountainError
from fountainstudio.files.user_folder import user_folder
from fountainstudio.music.decoding import decode
from fountainstudio.music.player import Player
from fountainstudio.show.analysis import analyse
from fountainstudio.show.patch import ARTNET, SACN, cautions, fixtures
from fountainstudio.show.score import Score
from fountainstudio.units import clock

from . import check, console, options
from .answer import Answer, counted

_LOOK_S = 0.01
_MOST_DRIFT_MS = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_show(parser)
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument(
        "--sacn",
        metavar="HOST[:PORT]",
        help=f"send sACN to this host, or to “{MULTICAST}” (default port: {SACN.port})",
    )
    target.add_argument(
        "--artnet",
        metavar="HOST[:PORT]",
        help=f"send Art-Net to this host (default port: {ARTNET.port})",
    )
    parser.add_argument("--no-music", action="store_true", help="do not play the show's music")


def run(arguments: argparse.Namespace) -> Answer:
    protocol = ARTNET if arguments.sacn is None else SACN
    target = Target.parse(protocol, arguments.artnet if protocol is ARTNET else arguments.sacn)
    project = options.load_show(arguments.show, arguments.installation)
    analysis = analyse(project)
    if not analysis.feasible:
        refusal = "Nothing was sent. A show with errors cannot go to the pumps: `repair` it first."
        text = f"{check.report(project, analysis)}\n\n{refusal}"
        return Answer({"played": False, "feasible": False, "frames_sent": 0}, text, False)
    output = Output(Frames(analysis, protocol), target, user_folder(), once=True)
    for caution in cautions(fixtures(project.installation, project.equipment)):
        console.tell(f"Note: {caution}")
    _perform(output, None if arguments.no_music else _player(project.show.score))
    shown = [protocol.shown(universe) for universe in output.layout.universes]
    data = {
        "played": True,
        "feasible": True,
        "protocol": "sacn" if protocol is SACN else "artnet",
        "host": target.host,
        "port": target.port,
        "universes": shown,
        "duration_s": project.show.duration_ms / 1000,
        "frames_sent": output.frames_sent,
    }
    length, used = clock(project.show.duration_ms / 1000), counted(len(shown), "universe")
    return Answer(data, f"Played {length} on {used}, {target}. Everything is off.")


def _player(score: Score) -> Player | None:
    if not score.music:
        return None
    try:
        player = Player(decode(Path(score.music)), 0)
    except FountainError as error:
        console.tell(f"Note: The show plays without its music. {error}")
        return None
    player.offset_ms = score.offset_ms
    return player


def _perform(output: Output, player: Player | None) -> None:
    """A second Ctrl-C does not cut the stop sequence short."""
    signals: list[int] = []

    def interrupt(number: int) -> None:
        signals.append(number)
        output.stop()

    with catching_signals(interrupt):
        output.start()
        try:
            _watch(output, player)
        finally:
            output.stop()
            if player:
                player.stop()
            output.join()
    if output.failure:
        raise output.failure
    if signals:
        raise KeyboardInterrupt


def _watch(output: Output, player: Player | None) -> None:
    told = "opening"
    while (stage := output.stage) not in ("stopping", "off"):
        if stage != told:
            told, left = stage, max(output.stage_ends - time.perf_counter(), 0)
            if stage == "live" and player:
                player.start()
            lines = {
                "waiting": f"Waiting {left:.0f} s: the pumps may not be switched on again so soon.",
                "starting": f"Starting the pumps, which takes {left:.0f} s.",
                "live": f"Playing, {output.target}. Ctrl-C stops.",
            }
            console.tell(lines[stage])
        if stage == "live" and player and not _follows(output, player):
            console.tell(f"Note: {player.fault}, so the show plays silently.")
            player.stop()
            player = None
        time.sleep(_LOOK_S)
    if told != "opening":
        console.tell("Stopping.")


def _follows(output: Output, player: Player) -> bool:
    """Keep the water on the audio device's clock. False once there is no sound."""
    heard_ms, now = player.position_ms(), time.perf_counter()
    if player.fault:
        return False
    if heard_ms > 0 and abs(heard_ms - output.feed.playhead.at(now)) > _MOST_DRIFT_MS:
        output.feed.follow(Playhead(heard_ms, now, playing=True))
    return True
