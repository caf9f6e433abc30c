"""What a new entry starts as, and how an entry is summed up in the list."""

from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.parts import Fluid, Light, Part, PipeSize
from fountainstudio.equipment.profile import Profile
from fountainstudio.equipment.pump import Pump
from fountainstudio.hydraulics.numeric import as_array
from fountainstudio.units import DENSITY, DIAMETER, HEAD, POWER

STARTER_SOURCE = "Generic starting values, edited by hand"


def starter(kind: type[Part]) -> Part:
    head = Curve(points=((0.0, 10.0), (0.002, 8.0), (0.004, 2.0)))
    parts = (
        Pump(name="New pump", source=STARTER_SOURCE, head=head),
        Nozzle(name="New nozzle", source=STARTER_SOURCE, diameter=0.012),
        PipeSize(name="New pipe", source=STARTER_SOURCE, outside_diameter=0.05, wall=0.003),
        Light(name="New light", source=STARTER_SOURCE, power=15.0),
        Fluid(name="New fluid", source=STARTER_SOURCE, density=1000.0, viscosity=1e-6),
        Profile(name="New profile", source=STARTER_SOURCE),
    )
    return next(part for part in parts if isinstance(part, kind))


def key_figure(part: Part) -> tuple[str, str]:
    """The name and the value of the figure that tells most about a part."""
    if isinstance(part, Pump):
        curve = part.head
        first = curve.points[0][1] if curve.points else curve.data(as_array(curve.valid_from))
        return "Head at the least flow", HEAD.text(float(first), 1)
    if isinstance(part, Nozzle):
        return "Outlet", DIAMETER.text(part.diameter)
    if isinstance(part, PipeSize):
        return "Bore", DIAMETER.text(part.bore)
    if isinstance(part, Light):
        return "Power", POWER.text(part.power, 0)
    if isinstance(part, Profile):
        return "Channels", f"{part.width} ch"
    assert isinstance(part, Fluid)
    return "Density", DENSITY.text(part.density)
