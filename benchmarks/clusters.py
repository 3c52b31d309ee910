#!/usr/bin/env python3
"""Measures false positives and coverage in trials with clusters, for docs/validation.md.

Usage: clusters.py TwoStage.Cli [--replicates 2000] [--seed 7]
"""
import argparse
import itertools
import json
import subprocess

from calibration import span

# The patients, the mean size of a cluster, the coefficient of variation of the sizes, and the intraclass correlation.
DESIGNS = [(200, 10, 0.6, 0.05), (200, 10, 1.0, 0.3), (400, 10, 0.6, 0.1), (100, 2, 0.6, 0.4)]


def study(given: argparse.Namespace, outcome: str, assigned: str, design: tuple[int, int, float, float]) -> dict:
    """The tables of one study with no effect."""
    patients, size, variation, icc = design
    settings = f"outcome={outcome},assigned={assigned},size={size},variation={variation},icc={icc}"
    command = [given.tool, "study", "clusters", "--set", settings, "--n", str(patients),
               "--estimator", "wkm" if outcome == "survival" else "pa,efficient",
               "--replicates", given.replicates, "--seed", given.seed, "--format", "json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def measure(given: argparse.Namespace, outcome: str, assigned: str) -> list[str]:
    """One row of the table: the range of each test's rate, and of the coverage, over the designs."""
    studies = [study(given, outcome, assigned, design) for design in DESIGNS]
    tests = [row for own in studies for row in own["rejections"]
             if row["rate"] is not None and row["estimand"] not in ("survival", "hazard")]

    def rates(test: str, *hypotheses: str) -> str:
        return span([row["rate"] for row in tests if row["test"] == test and row["hypothesis"] in hypotheses])

    return [rates("max-z", "all-equal"), rates("wald", "all-equal"), rates("wald", "first-stage", "second-stage"),
            rates("log-rank", "all-equal"), span([cell["coverage"] for own in studies for cell in own["cells"]])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool")
    parser.add_argument("--replicates", default="2000")
    parser.add_argument("--seed", default="7")
    given = parser.parse_args()
    print("| Outcome | To whole clusters | Any pair | All equal | One stage | Log-rank | Coverage |")
    print("|---" * 7 + "|")
    for outcome, assigned in itertools.product(["normal", "binary", "survival"], ["all", "first", "none"]):
        print("|", " | ".join([outcome, assigned, *measure(given, outcome, assigned)]), "|", flush=True)


if __name__ == "__main__":
    main()
