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


@pytest.mark.parametrize(
    "text",
    [
        "Wind (m/s);3;4,5;6;9;12\nPower (kW);0;12,375;850;1200;1500",
        "Wind (m/s);3;4,5;6;9;12\nPower (kW);0;12,375;850;1.200;1.500",
        "Wind (m/s)\t3\t4.5\t6\t9\t12\nPower (kW)\t0\t12.375\t850\t1,200\t1,500",
        "Wind speed (m/s)  3  4.5  6  9  12\nNet power (MW)  0  0.012375  0.85  1.2  1.5",
        "Wind (km/h),10.8,16.2,21.6,32.4,43.2\nPower (kW),0,12.375,850,1200,1500",
        "v (m/s),P (kW),v (m/s),P (kW)\n3,0,9,1200\n4.5,12.375,12,1500\n6,850,,",
    ],
)
def test_curves_as_data_sheets_print_them(write, text):
    curve = read_curve(write(text))
    assert curve.speeds == pytest.approx([3, 4.5, 6, 9, 12])
    assert curve.powers == pytest.approx([0, 12.375, 850, 1200, 1500])


@pytest.mark.parametrize("mark", ".,")
def test_thousands_follow_hundreds_across_the_page(write, mark):
    text = f"Wind (m/s);3;5;7;9;12\nPower (kW);0;90;850;1{mark}200;1{mark}500"
    assert read_curve(write(text)).powers.tolist() == [0, 90, 850, 1200, 1500]


def test_a_doubtful_comma_across_the_page_is_a_question(write):
    path = write("Wind (m/s);3;5;7;9;12\nPower (kW);0;1,125;3,375;7,125;10")
    with pytest.raises(QuestionError, match="decimal mark"):
        read_curve(path)
    assert read_curve(path, ReadOptions(decimal="comma")).powers.max() == 10


def test_each_of_two_curves_keeps_its_own_speeds(write):
    path = write("Wind (m/s),A (kW),Wind (m/s),B (kW)\n3,0,2,0\n8,5,6,1\n12,10,9,2\n25,10,20,2")
    assert read_curve(path, ReadOptions(name="A (kW)")).speeds.tolist() == [3, 8, 12, 25]
    assert read_curve(path, ReadOptions(name="B (kW)")).speeds.tolist() == [2, 6, 9, 20]
