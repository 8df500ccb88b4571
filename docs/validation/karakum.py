"""Water lifting in the Karakum (Uryasev and Kutliev, 1987). Its searches take some minutes."""

from published import karakum_runs as runs

SYSTEMS = {"solar_only": "Sun", "wind_only": "Wind"}


def _sizes(sizes):
    return "{:.2f}, {:.2f}, {:.1f}".format(*sizes)


def points():
    lines = [["a1, a2, a3", "Printed", "Recomputed", "Windwright"]]
    for sizes, known in runs.TABLE_2.items():
        found = (known["printed"], known["recomputed"], runs.expected(sizes))
        lines.append([_sizes(sizes), *("{:,.0f} / {:.1f} / {:,.0f}".format(*f) for f in found)])
    return lines


def optima():
    lines = [["System, head", "Printed sizes", "Their F", "Our sizes", "Our F", "Saving"]]
    for (study, head), printed in runs.TABLES_3_TO_5.items():
        ours = runs.optimum(study, head)
        before, after = (runs.expected(sizes, head)[0] for sizes in (printed, ours))
        cells = (_sizes(printed), f"{before:,.0f}", _sizes(ours), f"{after:,.0f}")
        lines.append(
            [f"{SYSTEMS.get(study, 'Both')}, {head} m", *cells, f"{1 - after / before:.1%}"]
        )
    return lines


def physics():
    designs = {
        "Printed": runs.PRINTED_BEST,
        "The independent script's best, and the example": (2.7, 4.3, 106),
        "The study `cheapest`": runs.optimum("cheapest", physical=True),
    }
    return [
        ["With true physics", "a1, a2, a3", "F"],
        *(
            [name, _sizes(sizes), f"{runs.expected(sizes, physical=True)[0]:,.0f}"]
            for name, sizes in designs.items()
        ),
    ]
