import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fountainstudio.equipment.curve import FITS, Curve
from fountainstudio.equipment.pump import Pump
from fountainstudio.errors import FountainError
from fountainstudio.files.curve_tables import MissingUnits, lone_points, nozzle_rows, pump_points
from fountainstudio.files.tables import parse_table
from tests.equipment.rig import one_jet


def pump(text, **units):
    return pump_points(parse_table(text.replace("|", "\n"), "p.csv"), units)


def nozzle(text, **units):
    return nozzle_rows(parse_table(text.replace("|", "\n"), "n.csv"), units)


def same(points, expected, rel=1e-6):
    return np.array(points) == pytest.approx(np.array(expected), rel=rel)


@pytest.mark.parametrize(
    "text",
    [
        "Q (L/s),H (m)|0,10|1,8|2,2",
        "H [m];Q [m³/h]|2;7,2|10;0|8;3,6",
        "flow_l_s,head_m|0,10|1,8|2,2",
        "Flow in m^3/s,Total head in m|0,10|0.001,8|0.002,2",
        "l/min,m|0,10|60,8|120,2",
        "Q,H|l/h,m|0,10|3600,8|7200,2",
        "Q,H|0 l/s,10 m|1 l/s,8 m|2 l/s,2 m",
        "Point,Q l/s,H m|shut,0,10|best,1,8|end,2,2",
        "Q l/s H m|0 10|1 8|2 2",
        "Q;l/min;0;60;120|H;m;10;8;2",
        "Q;m3/h;0;3,6;7,2|;l/min;0;60;120|H;m;10;8;2",
        "Q l/s;0;1;2;3|H m;10;8;2;-",
        "Q l/s;0;1;2|H m;10;8;2|P2 kW;0,2;0,3;0,4",
        "Q m3/h,Q l/min,H m|0,0,10|3.6,60,8|7.2,120,2",
        "Förderstrom (l/s);Förderhöhe (mWS)|0;10|1;8|2;2",
        "Q (l/s),p (bar)|0,0.981|1,0.7848|2,0.1962",
        "Q (l/s),Pressure kPa,NPSHa (m)|0,98.1,9|1,78.48,9|2,19.62,9",
        "US gpm,psi|0,14.228202|15.850323,11.382562|31.700646,2.8456404",
        "Flow Imp gpm,Head ft|0,32.808399|13.198155,26.246719|26.39631,6.5616798",
        "GPH,Head (ft)|0,32.808399|951.01939,26.246719|1902.0388,6.5616798",
    ],
)
def test_one_curve_as_people_write_it(text):
    points = pump(text)
    assert same(points.head, [(0, 10), (0.001, 8), (0.002, 2)])
    assert points.efficiency == points.npsh == ()


@pytest.mark.parametrize("text", ["0,10|1,8|2,2", "0,1,2|10,8,2", "Q,H|0,10|1,8|2,2"])
def test_missing_units_are_asked_for_and_every_choice_is_accepted(text):
    with pytest.raises(MissingUnits) as caught:
        pump(text)
    choices = caught.value.choices
    assert list(choices) == ["flow", "head"]
    assert all(pump(text, flow=unit, head="m").head for unit in choices["flow"])
    assert all(pump(text, flow="L/s", head=unit).head for unit in choices["head"])
    assert same(pump(text, flow="L/s", head="m").head, [(0, 10), (0.001, 8), (0.002, 2)])


def test_a_unit_in_the_table_wins_with_a_note():
    points = pump("Q l/s,H m|0,10|1,8", head="ft")
    assert points.head[0][1] == 10 and "in m" in points.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "n = 1,450 rpm|Q l/s;Eta %;H m;NPSHr m|0;;10;|1;50;8;2|2;40;2;3|3;-;1;5",
        "1450 min-1|Q l/s;0;1;2;3|H m;10;8;2;1|η;;0,5;0,4|NPSH;;2;3;5",
    ],
)
def test_gaps_in_efficiency_and_npsh(text):
    points = pump(text)
    assert len(points.head) == 4 and points.rpm == 1450
    assert same(points.efficiency, [(0.001, 0.5), (0.002, 0.4)])
    assert same(points.npsh, [(0.001, 2), (0.002, 3), (0.003, 5)])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Q l/s,H m|0,10|1,-8", "row 3, column 2: the head, “-8”, is negative"),
        ("Q l/s,H m|0,10|1,8|1,7", "row 4, column 1: the flow “1” comes twice"),
        ("Q l/s,H m|0,10|,8|2,7", "row 3, column 1: the flow is missing"),
        ("Q l/s;0;1;2|H m;10;8o;2", "row 2, column 3: “8o” is not a number"),
        ("Q l/s,H1 m,H2 m|0,10,14|1,8,11", "row 2, column 3: this is a second head"),
        ("Q l/s,H m,Eff %|0,10,0|1,8,120", "over 100 %"),
        ("Q x1000 l/h,H m|0,10|1,8", "seems to scale"),
        ("Q (pints),H m|0,10|1,8", "“pints” is not a known one"),
        ("Q l/s,H m|0,10", "at least two points"),
        ("Q l/s,H m|0,5|1,8", "must fall"),
        ("Q l/s,Power kW|0,5|1,4", "no values of head"),
    ],
)
def test_bad_pump_tables_name_the_place_and_cause(text, message):
    with pytest.raises(FountainError, match=message):
        pump(text)


@pytest.mark.parametrize(
    "text",
    [
        "Height (m),Flow (L/min),Inlet head (m)|1,30,1.2|2,45,2.4",
        "Height, m;1;2|Flow, L/min;30;45|Inlet head, m;1,2;2,4",
        "Q l/min,Pressure bar,H cm|45,0.23544,200|0,0,0|30,0.11772,100",
        "H m,h m,Q l/s|1.2,1,0.5|2.4,2,0.75",
        "1 m,30 l/min,1.2 m|2 m,45 l/min,2.4 m",
    ],
)
def test_one_datasheet_as_people_write_it(text):
    assert same(nozzle(text).rows, [(1, 0.0005, 1.2), (2, 0.00075, 2.4)])


def test_bad_datasheets():
    with pytest.raises(MissingUnits) as caught:
        nozzle("Height,Flow gpm,Head|1,30,1.2")
    assert list(caught.value.choices) == ["height", "head"]
    with pytest.raises(FountainError, match="row 2, column 3: this head is less"):
        nozzle("h m,Q l/min,Head m|1,30,0.12|2,45,0.24")
    with pytest.raises(FountainError, match="row 3, column 2: the flow must be more"):
        nozzle("Height m,Q l/min,Head m|1,30,1.2|2,25,2.4")


CELLS = ["Q l/s", "H m", "Eta", "NPSH", "Height ft", "m", "", "-", "0", "1", "2,5", "9", "1e999"]


@given(st.lists(st.lists(st.sampled_from(CELLS), min_size=2, max_size=5), min_size=1, max_size=5))
def test_any_table_is_read_or_refused_with_a_message(rows):
    text = "|".join(map(";".join, rows))
    for read, field in ((pump, "head"), (nozzle, "rows")):
        try:
            values = getattr(read(text, flow="L/s", head="m", height="m"), field)
        except FountainError as error:
            assert ".csv" in str(error)
        else:
            assert np.isfinite(values).all() and list(values) == sorted(values)


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize(
    "rows",
    [
        pytest.param("0,10|1,8|2,2", id="three points"),
        pytest.param("0.8,9|1.2,7.5|1.6,5.2|2,2", id="no zero flow"),
        pytest.param("0,9|0.4,9|0.8,9|1.4,7|2,2", id="flat start"),
        pytest.param("0,8|0.4,9|0.8,9.2|1.4,7|2,2", id="hump"),
    ],
)
def test_real_catalogue_curves_drive_a_jet(rows, fit):
    made = Pump(name="P", head=Curve(pump(f"Q l/s,H m|{rows}").head, fit))
    circuit = one_jet(made, "Generic nozzle 12 mm")
    duty = circuit.at_speed(np.linspace(0.3, 1, 15))
    assert (np.diff(duty.height) > 0).all()
    assert duty.head == pytest.approx(circuit.demand(duty.flow)[1], rel=1e-4)
    assert duty.efficiency[-1] == pytest.approx(made.assumed_efficiency)


def test_a_lone_curve_has_its_units_read_or_asked_for():
    def lone(text, field, **units):
        return lone_points(parse_table(text.replace("|", "\n"), "p.csv"), field, units)

    assert same(lone("Q (L/s),eta|2,70|1,50", "efficiency"), [(1e-3, 0.5), (2e-3, 0.7)])
    assert same(lone("Q (L/s),NPSH (ft)|1,10|2,20", "npsh"), [(1e-3, 3.048), (2e-3, 6.096)])
    with pytest.raises(MissingUnits):
        lone("1,2|2,3", "npsh", flow="L/s")
    with pytest.raises(FountainError, match="below 0"):
        lone("Q (L/s),NPSH (m)|1,-1|2,2", "npsh")
