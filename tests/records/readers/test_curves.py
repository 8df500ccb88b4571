import pytest

from windwright.errors import FileError
from windwright.records.readers import QuestionError, ReadOptions, guess_kind, read_curve

POINTS = [(3, 0), (4, 5), (8, 40), (12, 90), (25, 90)]
WTG = "".join(f'<DataPoint WindSpeed="{v}" PowerOutput="{p * 1000}"/>' for v, p in POINTS)
FILES = {
    "table": "Wind Speed [m/s],Cp [-],Power [kW]\n3,0,-0.1\n4,.2,5\n8,.4,40\n12,.3,90\n25,.1,90\n",
    "watts": "v (km/h);P (W)\n10,8;0\n14,4;5000\n28,8;40000\n43,2;90000\n90;90000\n",
    "cut-out drawn": "speed power\n3 0\n4 5\n8 40\n12 90\n25 90\n25 0\n",
    "across": "m/s,3,4,6,8,12,25\nPower (kW),0,5,,40,90,90\nCt,.8,.8,.8,.7,.4,.1\n",
    "wasp": '<WindTurbineGenerator RotorDiameter="20"><PerformanceTable AirDensity="1.1"/>'
    f'<PerformanceTable AirDensity="1.225">{WTG}</PerformanceTable></WindTurbineGenerator>',
}


@pytest.mark.parametrize("form", FILES)
def test_one_curve_in_many_forms(write, form):
    path = write(FILES[form])
    assert list(read_curve(path).points) == [pytest.approx(point) for point in POINTS]
    assert guess_kind(path) == "curve"


def test_pow_implies_its_speeds_and_stops_at_cut_out(write):
    lines = ["Mill 9", 7, 4, 20, 3, *range(30), "A note\nover two lines"]
    curve = read_curve(write("".join(f'"{line}"\r\n' for line in lines), "a.pow"))
    assert (curve.name, curve.diameter, curve.points[-1]) == ("Mill 9", 7, (20, 19))


def test_a_library_asks_which_turbine(write):
    path = write("type,0,4,8,12,25\nA-1,0,1e4,8e4,2e5,2e5\nB/2,0,,9e4,3e5,3e5\n")
    with pytest.raises(QuestionError) as asked:
        read_curve(path)
    assert asked.value.choices == ("A-1", "B/2")
    curve = read_curve(path, ReadOptions(name="B/2"))
    assert curve.points == ((0, 0), (8, 90), (12, 300), (25, 300))
    with pytest.raises(FileError, match="did you mean 'A-1'"):
        read_curve(path, ReadOptions(name="A1"))


def test_watts_or_kilowatts_is_a_question(write):
    with pytest.raises(QuestionError) as asked:
        read_curve(write("3,0\n8,700\n12,2000\n"))
    assert asked.value.option == "unit"
