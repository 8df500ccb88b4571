"""From a study's table to its result."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from windwright.design.model import Design
from windwright.engine.assembly import assemble, check
from windwright.errors import (
    BadValueError,
    CancelledError,
    DesignError,
    Problem,
    suggestion,
)
from windwright.results.costs.decline import is_decline
from windwright.results.simulate import simulate
from windwright.studies.base import Study, study_kinds
from windwright.studies.bench import Bench, Meter, StudyProgress
from windwright.studies.changes import changed
from windwright.studies.crews import Cluster, Cores
from windwright.studies.figures import figures_in, why_undefined
from windwright.studies.parameters import StudyScope
from windwright.studies.remarks import WORST_YEAR, check_judged
from windwright.studies.result import StudyResult

MOST_DESIGNS = 10_000_000


def check_study(design: Design, name: str) -> list[Problem]:
    """The errors of a study and of its design, found without running anything.

    Those of the study's own table have ``studies.NAME`` as their component.
    """
    try:
        resolve_study(design, name)
    except DesignError as error:
        return list(error.problems)
    return []


def resolve_study(design: Design, name: str) -> tuple[Study, Design]:
    """The study, and the design that it starts from. Raises DesignError with all mistakes."""
    place = f"studies.{name}"
    kind = _kind(design, name)
    written = {key: raw for key, raw in design.studies[name].items() if key != "kind"}
    # The rest are read against the design as ``set`` leaves it.
    fixed, problems = _parsed(kind, {"set": written.pop("set", {})}, StudyScope(place, design))
    start = changed(design, fixed.get("set", {}))
    _refuse_errors(problems + check(start))
    values, problems = _parsed(kind, written, StudyScope(place, start))
    study = kind(**fixed, **values)
    if not problems:
        mistakes = [*study.conflicts()] or [*study.mistakes(start), *_unjudgeable(study, start)]
        problems = [Problem(message, place, key) for key, message in mistakes]
    if not problems and (count := study.count(start)) > MOST_DESIGNS:
        message = f"{count:,} designs are more than the limit of ten million; use fewer values"
        problems.append(Problem(message, place))
    _refuse_errors(problems)
    return study, start


def _unjudgeable(study: Study, design: Design) -> Iterator[tuple[str, str]]:
    """Requirements that count years in a run of one, found before the work of the study is lost."""
    named = (name for each in getattr(study, "require", None) or () for name in figures_in(each))
    counting = [name for name in named if name.endswith("reliability.occurrence")]
    varied = [*getattr(study, "vary", ()), *getattr(study, "uncertain", ())]
    varied += [path for changes in getattr(study, "scenarios", {}).values() for path in changes]
    may_lengthen = any(path.startswith(("run.", "site.")) for path in varied)
    if counting and not may_lengthen and assemble(design).clock.years < 1.99:
        yield "require", why_undefined(counting[0])


def _parsed(
    kind: type[Study], written: dict[str, Any], scope: StudyScope
) -> tuple[dict[str, Any], list[Problem]]:
    values, problems = {}, []
    for key, raw in written.items():
        try:
            if key not in kind.parameters:
                raise BadValueError(f"unknown parameter{suggestion(key, kind.parameters)}")
            values[key] = kind.parameters[key].parse(raw, scope)
        except BadValueError as error:
            problems.append(Problem(str(error), scope.owner, key))
    return values, problems


def _refuse_errors(problems: list[Problem]) -> None:
    if errors := [problem for problem in problems if problem.severity == "error"]:
        raise DesignError(errors)


def _kind(design: Design, name: str) -> type[Study]:
    if name not in design.studies:
        hint = suggestion(name, design.studies) if design.studies else "; the design has none"
        raise DesignError([Problem(f"there is no study '{name}'{hint}")])
    kind, kinds = str(design.studies[name].get("kind", "")), study_kinds()
    if kind not in kinds:
        message = f"'{kind}' is not a kind of study" if kind else "is missing"
        raise DesignError([Problem(message + suggestion(kind, kinds), f"studies.{name}", "kind")])
    return kinds[kind]


def run(
    design: Design,
    name: str,
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[StudyProgress], None] | None,
    cancel: Callable[[], bool],
) -> StudyResult:
    if workers is not None and workers < 1:
        raise BadValueError(f"workers must be at least 1, not {workers}")
    study, start = resolve_study(replace(design, folder=design.folder.absolute()), name)
    meter = Meter(study.count(start), progress)
    head = {"name": name, "kind": study.kind, "currency": start.economics.get("currency", "$")}
    try:
        base = simulate(start, keep=[], cancel=cancel)
    except CancelledError:
        return _completed(head, StudyResult({"rows": []}), meter, True, [])
    crew, bench = Cluster(scheduler) if scheduler else Cores(workers), None
    try:
        bench = Bench(start, base, study.set, study.show or (), crew, meter, cancel)
        result = study.run(bench)
        if not bench.stopped:
            check_judged(result.rows)
    except BadValueError as error:
        raise DesignError([Problem(str(error), f"studies.{name}")]) from None
    finally:
        crew.close(busy=bool(bench and bench.dispatcher.busy))
    notes = ["the workers were lost, so the study was finished here"] * bench.dispatcher.lost
    # The later years of the design that it starts from say nothing of those that it finds.
    told = [each for each in base.warnings if not is_decline(each)]
    of_rows = bench.warnings.besides(told, result.best or result.summary.get("nearest_miss"))
    result = replace(result, warnings=(*told, *of_rows, *result.warnings))
    return _completed(head, result, meter, bench.stopped, notes)


def _completed(
    head: dict[str, Any], result: StudyResult, meter: Meter, cancelled: bool, notes: list[str]
) -> StudyResult:
    """The result with what every kind has in common."""
    rows, findings = result.rows, list(result.findings)
    if errors := [row["error"] for row in rows if row.get("error")]:
        notes.append(f"{len(errors):,} of {len(rows):,} designs failed; the first: {errors[0]}")
    if any("worst_year" in row for row in rows):
        findings.append(WORST_YEAR)
    if cancelled:
        findings.insert(0, f"Cancelled after {meter.done:,} of {meter.total:,} runs.")
    else:
        meter.finish()
    place = f"studies.{head['name']}"
    warnings = (*result.warnings, *(Problem(note, place, severity="warning") for note in notes))
    summary = {
        **head,
        "runs": meter.done,
        "failed": len(errors),
        "cancelled": cancelled,
        "findings": findings,
        "warnings": list(map(str, warnings)),
        **result.summary,
    }
    return replace(result, summary=summary, findings=findings, warnings=warnings)
