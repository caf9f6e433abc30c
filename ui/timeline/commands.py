"""The timeline's commands, as data."""

from functools import partial

from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.installation import ALL_JETS
from fountainstudio.show.timeline import SHAPES

from ..shell.commands import Command
from .editor import TimelineEditor

EFFECT_ICONS = {
    "pop-up": "arrow-up-bold", "wave": "sine-wave", "splash": "flare", "chase": "run-fast",
    "ripple": "radar", "fan": "fan", "alternate": "swap-vertical", "swell": "waves",
    "random": "dice-5-outline", "follow": "music-note", "wash": "format-color-fill",
    "gradient": "gradient-horizontal", "rainbow": "looks", "pulse": "pulse",
}  # fmt: skip


def timeline_commands(editor: TimelineEditor) -> list[Command]:
    view, document, playback = editor.view, editor.document, editor.playback

    def has_keys() -> bool:
        return bool(editor.selection.keys)

    def has_clips() -> bool:
        return bool(editor.selection.clips)

    def has_jets() -> bool:
        return bool(document.project.installation.jets)

    def has_problems() -> bool:
        return bool(document.analysis and document.analysis.problems)

    def all_show_speed() -> bool:
        return has_jets() and view.speed_rows >= view.rows.jets.keys()

    effects = [
        Command(
            f"effect.{kind}",
            effect.title,
            partial(editor.add_effect, effect),
            icon=EFFECT_ICONS.get(kind, "creation"),
            enabled=has_jets,
            tip=f"{effect.summary} It is added at the playhead, on the selected group or jets.",
        )
        for kind, effect in EFFECTS.items()
    ]
    shapes = [
        Command(f"shape.{shape}", title, partial(editor.set_shape, shape), enabled=has_keys)
        for shape, title in SHAPES.items()
    ]
    return [
        *effects,
        *shapes,
        Command("add_key", "Add &Keyframe", editor.add_keys, "K", "rhombus-outline", has_jets,
                tip="At the playhead, on the selected jets. A double click in a row adds one too."),
        Command("add_colour", "Add &Colour Keyframe", editor.add_colours, "C", "palette-outline",
                has_jets, tip="At the playhead, on the selected jets' lights."),
        Command("to_top", "Bring Clip to &Top", partial(editor.restack, to_top=True), "Ctrl+]",
                "arrange-bring-to-front", has_clips),
        Command("to_bottom", "Send Clip to &Bottom", partial(editor.restack, to_top=False),
                "Ctrl+[", "arrange-send-to-back", has_clips),
        Command("group", "&Group Selected Jets", editor.group_jets, "Ctrl+G", "group",
                lambda: bool(editor.selection.jets)),
        Command("ungroup", "Delete Group and Its Clips", editor.delete_group, "", "ungroup",
                lambda: editor.selection.group not in (None, ALL_JETS)),
        Command("loop_start", "Loop from Playhead", partial(editor.set_loop_end, start=True), "I"),
        Command("loop_end", "Loop to Playhead", partial(editor.set_loop_end, start=False), "O"),
        Command("loop_selection", "Loop Selection", editor.loop_selection, "Ctrl+L",
                enabled=lambda: editor.selection.has_items),
        Command("loop_clear", "Clear Loop", partial(playback.set_loop, False, None),
                enabled=lambda: playback.loop_range is not None),
        Command("next_problem", "Next P&roblem", editor.next_problem, "F8", "alert-outline",
                has_problems),
        Command("snap", "S&nap", editor.toggle_snapping, "S", "magnet",
                checked=lambda: view.snapping,
                tip="To beats, markers, keyframes and round values. Alt reverses it in a drag."),
        Command("speed", "&Pump Speed", editor.toggle_speed, "W", "speedometer",
                checked=all_show_speed, tip="Rows show the pumps' speed ω in place of height."),
        Command("zoom_in", "Zoom &In", partial(view.zoom, 1.5), "Ctrl++|Ctrl+=",
                "magnify-plus-outline", tip="Ctrl and the wheel zoom about the pointer."),
        Command("zoom_out", "Zoom &Out", partial(view.zoom, 1 / 1.5), "Ctrl+-",
                "magnify-minus-outline"),
        Command("zoom_fit", "&Whole Show", view.fit, "Ctrl+0", "arrow-expand-horizontal"),
        Command("taller", "Taller Rows", lambda: view.set_row_height(round(view.row_height * 1.4)),
                "Ctrl+Shift+Up", "unfold-more-horizontal",
                tip="A double click on a jet's name makes that row alone tall."),
        Command("shorter", "Shorter Rows",
                lambda: view.set_row_height(round(view.row_height / 1.4)), "Ctrl+Shift+Down",
                "unfold-less-horizontal"),
    ]  # fmt: skip
