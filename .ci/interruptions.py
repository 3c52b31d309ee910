"""Ctrl-C, a closed pipe and a full disk leave no stack trace and no half-written file.

Usage: interruptions.py COMMAND...
"""

import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def expect(what: str, process: subprocess.Popen[str], statuses: set[int], words: str) -> None:
    errors = process.stderr.read() if process.stderr else ""
    if process.wait(60) not in statuses or "   at " in errors or words not in errors:
        sys.exit(f"{what}: status {process.returncode}, and: {errors}")
    print(f"{what}: ok")


def allow_interrupts() -> None:
    """A job that a shell started in the background inherits an ignored Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def main(tool: list[str], folder: Path) -> None:
    simulate = [*tool, "simulate", "prognostic", "--n", "1000000"]
    target = folder / "trial.csv"
    target.write_text("old")
    process = subprocess.Popen(
        [*simulate, "--out", target], stderr=subprocess.PIPE, text=True, preexec_fn=allow_interrupts
    )
    while process.poll() is None and len(list(folder.iterdir())) == 1:
        time.sleep(0.01)
    process.send_signal(signal.SIGINT)
    expect("Ctrl-C while writing", process, {1}, "Stopped")
    if [path.read_text() for path in folder.iterdir()] != ["old"]:
        sys.exit("Ctrl-C left a half-written file.")

    process = subprocess.Popen(simulate, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    if process.stdout:
        process.stdout.readline()
        process.stdout.close()
    expect("closed pipe", process, {0, 1}, "")

    with open("/dev/full", "w") as full:
        expect("full disk", subprocess.Popen(simulate, stdout=full, stderr=subprocess.PIPE, text=True), {1}, "space")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1:], Path(scratch))
