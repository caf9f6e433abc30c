"""The editor of a DMX profile, which shows only the fields that its kind of device has."""

from collections.abc import Callable

from fountainstudio.equipment.parts import Part
from fountainstudio.equipment.profile import Profile
from fountainstudio.params import params_of

from ..widgets.panel import column, fill, scrolling
from ..widgets.text import label
from .editor import Editor

_OF_PUMPS = ("suits", "zero_rpm", "full_rpm", "calibrated", "has_control")
_OF_CONTROL = (
    *("control_off", "control_on", "never_from", "never_to"),
    *("start_wait_s", "off_wait_s", "restart_s"),
)


class ProfileEditor(Editor[Profile]):
    def __init__(self, part: Profile, save: Callable[[Part], None]) -> None:
        super().__init__(part, save)
        self._form = self.form(
            [*(name for name in params_of(Profile) if name != "source"), "source"]
        )
        self.channels, self._source = label(wrap=True), label("", "muted", wrap=True)
        self.caution = label(
            "Needs calibration on site: measure the pump's speed at 0 and at full, enter both, "
            "and tick the box.",
            "warning",
            wrap=True,
        )
        fill(self, scrolling(column(self.channels, self.caution, self._form, self._source)))

    def show_part(self, part: Profile) -> None:
        super().show_part(part)
        is_pump = part.role == "pump"
        for names, visible in (
            (_OF_PUMPS, is_pump),
            (_OF_CONTROL, part.is_switched),
            (("colour_order",), part.role == "light"),
            (("stop_wait_s",), part.is_switched or not is_pump),
        ):
            for name in names:
                self._form.set_field_visible(name, visible)
        listed = ", ".join(f"{number} {name}" for number, name in enumerate(part.channels, 1))
        self.channels.setText(f"Channels: {listed}")
        self.caution.setVisible(is_pump and not part.calibrated)
        self._source.setText(f"Source: {part.source or 'not stated'}")
