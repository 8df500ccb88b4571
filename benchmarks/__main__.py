"""Runs every benchmark, or those that are named: python benchmarks [NAME ...]"""

import ast
import subprocess
import sys
from pathlib import Path

failed = False
for script in sorted(Path(__file__).parent.glob("[!_]*.py")):
    source = script.read_text(encoding="utf-8")
    if "def main(" in source and script.stem in (sys.argv[1:] or [script.stem]):
        about = (ast.get_docstring(ast.parse(source)) or "").partition("\n")[0]
        print(f"\n{script.stem}: {about}", flush=True)
        failed |= subprocess.call([sys.executable, script]) != 0
sys.exit(failed)
