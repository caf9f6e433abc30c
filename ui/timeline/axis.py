"""Time against pixels."""

from dataclasses import dataclass

HEADER_WIDTH = 112
_ORIGIN = HEADER_WIDTH + 8
_STEPS_MS = (
    *(25, 50, 100, 250, 500, 1000, 2000, 5000, 10_000, 15_000, 30_000),
    *(60_000, 120_000, 300_000, 600_000, 1_800_000, 3_600_000),
)


@dataclass(frozen=True)
class TimeAxis:
    start_ms: float
    ms_per_pixel: float
    width: int
    """Of the whole view, with the row headers."""

    @staticmethod
    def room(width: int) -> int:
        """Pixels for time, less a margin that keeps keyframes at both ends in reach."""
        return max(width - _ORIGIN - 10, 50)

    @property
    def span_ms(self) -> float:
        return self.room(self.width) * self.ms_per_pixel

    @property
    def visible(self) -> tuple[float, float]:
        return self.time_at(HEADER_WIDTH), self.time_at(self.width)

    def x_of(self, time_ms: float) -> float:
        return _ORIGIN + (time_ms - self.start_ms) / self.ms_per_pixel

    def clamped_x(self, time_ms: float) -> float:
        """Never far outside the view, where drawing gets slow."""
        return min(max(self.x_of(time_ms), -20), self.width + 20)

    def time_at(self, x: float) -> float:
        return self.start_ms + (x - _ORIGIN) * self.ms_per_pixel

    def step_ms(self, least_pixels: float) -> int:
        """The shortest round time that is at least this wide."""
        wanted = least_pixels * self.ms_per_pixel
        return next((step for step in _STEPS_MS if step >= wanted), _STEPS_MS[-1])

    def ticks(self, step_ms: int) -> range:
        first, last = self.visible
        return range(max(int(first // step_ms), 0) * step_ms, int(last) + 1, step_ms)
