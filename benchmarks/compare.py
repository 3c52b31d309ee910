#!/usr/bin/env python3
"""Time the tool beside R, and check that their answers agree.

Usage: benchmarks/compare.py artifacts/cli/TwoStage.Cli [ANOTHER BUILD]
A build is a native tool or a portable one's dll. Given two, it times only those, in turn.
Needs R with the survival package. Each figure is the median of several whole-process runs.
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

COVARIATES = ["--covariates", "V1", "--stage2-covariates", "V2"]


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run_once(command: list[str]) -> Timing:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    output = process.stdout.read() if process.stdout else ""
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"Failed: {' '.join(command)}")
    return Timing(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def report(label: str, runs: list[Timing]) -> Timing:
    timing = Timing(statistics.median(r.seconds for r in runs), max(r.megabytes for r in runs), runs[0].output)
    print(f"{label:<44}{timing.seconds:8.3f} s{timing.megabytes:8.0f} MB", flush=True)
    return timing


def run(label: str, command: list[str], repeats: int = 5) -> Timing:
    return report(label, [run_once(command) for _ in range(repeats)])


def check_agreement(ours: str, theirs: Path) -> None:
    rows = {(r["group"], r["at"]): r for r in json.loads(ours)["estimates"] if r["estimand"] == "survival"}
    with theirs.open() as file:
        pairs = [(rows[r["group"], float(r["at"])], r) for r in csv.DictReader(file)]
    gap = max(abs(mine[field] / float(other[field]) - 1) for mine, other in pairs for field in ("estimate", "se"))
    print(f"  largest relative gap from survfit: {gap:.1e}")
    if gap > 1e-8:
        sys.exit("The answers disagree.")


def compare_threads(label: str, command: list[str]) -> None:
    one, two = (run(f"{label}, {n} thread(s)", [*command, "--threads", n], 3) for n in "12")
    print(f"  speed-up: {one.seconds / two.seconds:.2f}")
    if one.output != two.output:
        sys.exit("The threads changed the result.")


def compare_builds(builds: list[list[str]], folder: Path) -> None:
    """The builds take turns, so that a busy spell of the machine slows both."""
    small, large = str(folder / "small.csv"), str(folder / "large.csv")
    for path, size in ((small, "200"), (large, "1000000")):
        run_once([*builds[0], "simulate", "prognostic", "--n", size, "--out", path])
    for label, options, repeats in (
        ("200 rows, with a report", [small, "--report", str(folder / "report.html")], 21),
        ("1,000,000 rows", [large], 9),
        ("the same as JSON", [large, "--format", "json"], 9),
        ("with efficient", [large, *COVARIATES], 5),
    ):
        rounds = [[run_once([*tool, "analyze", *options]) for tool in builds] for _ in range(repeats)]
        for tool, runs in zip(builds, zip(*rounds)):
            report(f"{label}: {Path(tool[-1]).parent.name}", list(runs))
        print(f"  first over second: {statistics.median(a.seconds / b.seconds for a, b in rounds):.2f}")


def main(tool: list[str], folder: Path) -> None:
    tiny, small, large, answers = (str(folder / name) for name in ("tiny.csv", "small.csv", "large.csv", "r.csv"))
    for path, size in ((tiny, "2000"), (small, "100000"), (large, "1000000")):
        run_once([*tool, "simulate", "prognostic", "--n", size, "--out", path])

    script = run("R script, 100,000 rows", ["Rscript", str(Path(__file__).with_name("survfit.R")), small, answers], 3)
    print(f"  of which survfit: {script.output.strip()} s")
    same = [*tool, "analyze", small, "--probability", "equal", "--times", "0.5,1", "--format", "json"]
    check_agreement(run_once(same).output, Path(answers))
    ours = run("analyze, 100,000 rows", [*tool, "analyze", small])
    print(f"  times as fast as the R script: {script.seconds / ours.seconds:.1f}")

    reading = run("R reading 1,000,000 rows", ["Rscript", "-e", f"cat(system.time(read.csv('{large}'))[[3]])"], 3)
    million = run("analyze, 1,000,000 rows", [*tool, "analyze", large])
    print(f"  share of read.csv's {reading.output} s: {million.seconds / float(reading.output):.2f}")
    print(f"  times the time for 100,000: {million.seconds / ours.seconds:.1f}")
    adjusted = run("the same with efficient", [*tool, "analyze", large, *COVARIATES])
    print(f"  times wkm: {adjusted.seconds / million.seconds:.1f}")

    seven = "ipmw,pa,ldt,logistic,wrse,rale,efficient"
    compare_threads("study", [*tool, "study", "feng-wahed", "--n", "500", "--replicates", "5000", "--estimator", seven])
    compare_threads("bootstrap", [*tool, "analyze", tiny, "--bootstrap", "20000"])


if __name__ == "__main__":
    builds = [["dotnet", path] if path.endswith(".dll") else [path] for path in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch:
        if len(builds) == 1:
            main(builds[0], Path(scratch))
        elif len(builds) == 2:
            compare_builds(builds, Path(scratch))
        else:
            sys.exit(__doc__)
