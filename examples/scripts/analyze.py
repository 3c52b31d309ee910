"""Analyze a file with TwoStage, and read the results. Run it from the root of the repository."""

import json
import subprocess
from typing import Any


def twostage(file: str, *options: str) -> dict[str, Any]:
    command = ["twostage", "analyze", file, *options, "--format", "json"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


result = twostage("examples/data/simulated-trial.csv", "--horizon", "730")
for row in result["estimates"]:
    if row["estimand"] == "restricted-mean":
        print(f"{row['group']}: {row['estimate']:.0f} days ({row['lower']:.0f} to {row['upper']:.0f})")
