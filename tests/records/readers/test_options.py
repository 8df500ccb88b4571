import pickle
import subprocess
import sys

import pytest

from windwright.errors import BadValueError
from windwright.records.readers import QuestionError, ReadOptions


def test_a_table_round_trips():
    options = ReadOptions.from_table({"column": 2, "height": "100 ft", "step": "15 min"})
    assert (options.column, options.height) == ("2", pytest.approx(30.48))
    assert {ReadOptions.from_table(options.to_table())} == {options}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"colum": "a"}, "did you mean 'column'"),
        ({"gaps": "zeros"}, "did you mean 'zero'"),
        ({"time_zone": "Europe/Berln"}, "did you mean 'Europe/Berlin'"),
        ({"step": 15}, "needs a unit"),
        ({"height": -1}, "above 0"),
        ({"unit": ["kW"]}, "must be text"),
    ],
)
def test_mistakes(table, message):
    with pytest.raises(BadValueError, match=message):
        ReadOptions.from_table(table)


def test_a_question_survives_the_trip_from_another_process():
    assert pickle.loads(pickle.dumps(QuestionError("Which?", "unit", ("kW",)))).choices == ("kW",)


def test_a_sample_loads_without_the_slow_libraries():
    code = (
        "import sys; from windwright.records.readers.samples import sample_weather;"
        "sample_weather('sand-point');"
        "assert not {'pandas', 'pvlib', 'openpyxl', 'pint'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
