# PyInstaller's recipe for Linux, Windows and macOS. bundle.py runs it. Only Linux has been tried.

import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)

import contents
import furnishing
import notices
from building import BUNDLE_NAME, HERE

work = Path(workpath)
scripts = {"windwright": "start_command_line", "windwright-studio": "start_studio"}
analysis = Analysis(
    [str(HERE / "frozen" / f"{script}.py") for script in scripts.values()],
    pathex=[str(HERE / "frozen")],
    datas=contents.data_files(),
    hiddenimports=contents.hidden_imports(),
    excludes=contents.UNUSED_MODULES,
    # numba caches only what it has the source of, and the cache is named after those sources.
    module_collection_mode={"windwright.engine.kernel": "py"},
)
binaries, data = contents.lean(analysis.binaries), contents.lean(analysis.datas)
notices.write(work / "licences", [*analysis.pure, *data, *binaries])

modules = PYZ(analysis.pure)
hooks = [entry for entry in analysis.scripts if entry[0] not in scripts.values()]
icon = furnishing.program_icon(work)
programs = [
    EXE(
        modules,
        hooks + [entry for entry in analysis.scripts if entry[0] == script],
        [("X utf8", None, "OPTION")],
        name=name,
        console=name == "windwright",
        icon=icon,
        exclude_binaries=True,
        upx=False,
    )
    for name, script in scripts.items()
]
COLLECT(*programs, contents.stripped(binaries, work), data, name=BUNDLE_NAME, upx=False)
furnishing.furnish(Path(DISTPATH, BUNDLE_NAME), work / "licences")
