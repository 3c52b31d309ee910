#!/usr/bin/env python3
"""Measures false positives and coverage on the grid in docs/validation.md.

Usage: calibration.py TwoStage.Cli.dll [--sizes 60,120] [--replicates 4000] [--seed 1] [--inference sandwich]
"""
import argparse
import itertools
import json
import subprocess
from typing import Iterator

COLUMNS = ["wald", "max-z", "log-rank", "hazard-ratio"]


def designs() -> Iterator[tuple[str, str]]:
    """Each design's name and its settings of the small-trial scenario."""
    outcomes = [("survival, light censoring", "survival,censoring=6"),
                ("survival, heavy censoring", "survival,censoring=1.8"),
                ("binary", "binary"), ("skewed", "skewed")]
    for name, outcome in outcomes:
        for (odds, share), responders in itertools.product([("1:1", 0.5), ("1:2", 0.3333)], [0.35, 0.7]):
            yield (f"{name}; {odds}; {responders:.0%} respond",
                   f"outcome={outcome},allocation={share},responders={responders}")
        yield f"{name}; eight regimes", f"outcome={outcome},classes=2,responders=0.5"


def span(rates: list[float]) -> str:
    """The least and greatest of some rates, in per cent."""
    if not rates:
        return ""
    low, high = f"{100 * min(rates):.1f}", f"{100 * max(rates):.1f}"
    return low if low == high else f"{low} to {high}"


def measure(given: argparse.Namespace, settings: str, size: str) -> list[str]:
    """One row of the table: the tests' rates, the coverage, and the share of trials with no Wald test."""
    estimators = "wkm,pa,efficient" if "survival" in settings else "pa,efficient"
    command = ["dotnet", given.tool, "study", "small-trial", "--set", settings, "--n", size, "--estimator", estimators,
               "--replicates", given.replicates, "--seed", given.seed, "--inference", given.inference,
               "--format", "json"]
    study = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    tests = [row for row in study["rejections"] if row["hypothesis"] != "true-pairs" and row["rate"] is not None]

    def rates(column: str) -> list[float]:
        return [row["rate"] for row in tests
                if column == ("hazard-ratio" if row["estimand"] == "hazard" else row["test"])]

    untested = min(row["failures"] for row in tests if (row["test"], row["hypothesis"]) == ("wald", "all-equal"))
    return [*(span(rates(column)) for column in COLUMNS), span([cell["coverage"] for cell in study["cells"]]),
            span([untested / int(given.replicates)])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool")
    for flag, default in [("sizes", "60,120"), ("replicates", "4000"), ("seed", "1"), ("inference", "calibrated")]:
        parser.add_argument(f"--{flag}", default=default)
    given = parser.parse_args()
    print("| Design | n | Wald | Max-z | Log-rank | Hazard ratios | Coverage | No Wald test |")
    print("|---" * 8 + "|")
    for size, (name, settings) in itertools.product(given.sizes.split(","), designs()):
        print("|", " | ".join([name, size, *measure(given, settings, size)]), "|", flush=True)


if __name__ == "__main__":
    main()
