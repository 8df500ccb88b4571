"""Running a study from a script, the command line or the studio."""

from collections.abc import Callable

from windwright.design.model import Design
from windwright.files.embed import embed
from windwright.studies import running
from windwright.studies.bench import StudyProgress
from windwright.studies.result import StudyResult


def run_study(
    design: Design,
    name: str,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[StudyProgress], None] | None = None,
    cancel: Callable[[], bool] | None = None,
) -> StudyResult:
    """Run the study ``design.studies[name]``.

    ``workers`` is the most cores to use, by default all. ``scheduler`` is the address of a
    dask.distributed scheduler to use instead. The result is the same either way. ``progress`` is
    called up to ten times a second. Once ``cancel`` gives True, the study ends with the rows that
    have finished. A design that fails is a row with an ``error``.

    Raises DesignError, which lists every mistake in the study or in its design.
    """
    # A cluster's workers cannot see this computer's files.
    portable = embed(design) if scheduler else design
    return running.run(portable, name, workers, scheduler, progress, cancel or (lambda: False))
