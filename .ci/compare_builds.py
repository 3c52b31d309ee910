"""Check that the native tool gives what the portable one does. Usage: compare_builds.py NATIVE PORTABLE

Each command runs in both, and what they print and write must agree, with numbers to eight digits.
"""

import math
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "examples" / "data"
TRIAL, COSTS, RELAPSES = (DATA / f"simulated-{name}.csv" for name in ("trial", "costs", "relapses"))
FIXTURES = ROOT / "tests" / "TwoStage.Tests" / "Fixtures"
PLAN = ROOT / "examples" / "plans" / "responders.yaml"
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")

RESULTS: list[list[str | Path]] = [
    ["analyze", TRIAL, "--covariates", "age", "--bands", "--bootstrap", "50", "--randomization-test", "19"],
    ["analyze", TRIAL, "--estimator", "wrse,ldt,imp,ls,logistic,loess,gam,rale,aipw", "--covariates", "age"],
    ["analyze", TRIAL, "--compare", "arms", "--subgroup", "age_group", "--strata", "age_group", "--ties", "efron"],
    ["analyze", RELAPSES, "--event-value", "relapse", "--competing-value", "death"],
    ["analyze", FIXTURES / "version8.xpt"],
    ["analyze", FIXTURES / "coded.sav", "--time-unit", "days", "--show-unit", "months"],
    ["quality", TRIAL, "--covariates", "age"],
    ["cost", COSTS],
    ["cost-effectiveness", COSTS, "--willingness", "100"],
    ["mark-test", TRIAL],
    ["power", PLAN, "--replicates", "50"],
    ["study", "prognostic", "--replicates", "20", "--estimator", "wkm,efficient"],
]
RUNS: list[list[str | Path]] = [
    *([*run, "--report", "report.html", "--format", "json"] for run in RESULTS),
    *([*run, "--report", "report.docx"] for run in RESULTS),
    ["analyze", TRIAL, "--format", "csv", "--curves"],
    ["plan", "tailored"],
    ["simulate", PLAN, "--n", "50"],
    ["analyze", "--help"],
]


def contents(file: Path) -> str:
    if file.suffix == ".docx":
        return zipfile.ZipFile(file).read("word/document.xml").decode()
    return file.read_text()


def outputs(tool: str, run: list[str | Path]) -> list[str]:
    """What a run prints and writes, cut into texts and numbers in turn."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([tool, *run], cwd=folder, capture_output=True, text=True, timeout=300)
        if done.returncode != 0:
            sys.exit(f"{tool} failed on {run}: {done.stderr}")
        return NUMBER.split(done.stdout + done.stderr + "".join(map(contents, Path(folder).iterdir())))


def first_difference(ours: list[str], theirs: list[str]) -> str | None:
    for k, (one, other) in enumerate(zip(ours, theirs)):
        if one != other and not (k % 2 and math.isclose(float(one), float(other), rel_tol=1e-8, abs_tol=1e-10)):
            return f"after {''.join(ours[:k])[-80:]!r}: {one[:80]!r} against {other[:80]!r}"
    return None if len(ours) == len(theirs) else "one is longer"


def main(native: str, portable: str) -> int:
    differences = [(run, first_difference(outputs(native, run), outputs(portable, run))) for run in RUNS]
    for run, difference in differences:
        print(f"{run[0]} {run[-1]}: {difference or 'the same'}")
    return int(any(difference for _, difference in differences))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(*(str(Path(tool).absolute()) for tool in sys.argv[1:])))
