"""How time and peak memory grow at ten times the usual size: python benches/growth.py PATH/TO/loftwind

It needs Linux or macOS, and no other package.
"""

import cmath
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

Case = Callable[[int], list[str]]


def on_blade(way_round: float, span: float) -> str:
    """Cambered, twisted and tapered, with round edges."""
    along, across = math.cos(math.tau * way_round), math.sin(math.tau * way_round)
    flat = complex(30 * along, across * (2.6 + along) + 5 * (1 - along * along)) * cmath.rect(1 - 0.2 * span, 0.6 * span)
    return f"{flat.real:.5f},{flat.imag:.5f},{100 + 80 * span:.5f}"


def blade(sections: int, points: int) -> list[str]:
    rows = (f"{j + 1},{on_blade(i / points, j / (sections - 1))}" for j in range(sections) for i in range(points))
    Path("blade.csv").write_text("\n".join(["section,x,y,z", *rows]))
    return ["export", "blade.csv", "-o", "out.stl"]


def scan(points: int) -> list[str]:
    blade(12, 200)
    chance = random.Random(1)
    with open("scan.csv", "w") as file:
        file.writelines(on_blade(chance.random(), chance.random()) + "\n" for _ in range(points))
    return ["compare", "blade.csv", "--scan", "scan.csv"]


def body(kind: str, fields: str) -> list[str]:
    mandrel = "Vessel(radius: 200, length: 800, dome: Isotensoid, opening_radius: 30)"
    Path("body.ron").write_text(f'Scene(version: 1, units: "mm", parts: [{kind}(mandrel: {mandrel}, {fields})])')
    return ["info", "body.ron"]


CASES: dict[str, Case] = {
    "12 sections": lambda times: blade(12 * times, 200),
    "200 points a section": lambda times: blade(12, 200 * times),
    "50 layers": lambda times: body("Layered", f"layers: [(thickness: 0.05, count: {50 * times})]"),
    "20 wound layers": lambda times: body(
        "Wound", f"tape: (width: 8, thickness: 0.05), layers: [{'Helical(angle: 14), Hoop(), ' * 10 * times}]"
    ),
    "100,000 scan points": lambda times: scan(100_000 * times),
}


def measured(command: list[str]) -> tuple[float, float]:
    """Seconds and megabytes."""
    start, process = time.perf_counter(), subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main(program: str) -> None:
    for label, case in CASES.items():
        figures = []
        for times in [1, 10]:
            command = [program, *case(times)]
            figures.append([statistics.median(own) for own in zip(*(measured(command) for _ in range(3)))])
        (seconds, memory), (longer, more) = figures
        print(f"{label:<24}{seconds:>7.3f} s, × {longer / seconds:<6.1f}{memory:>6.0f} MB, × {more / memory:.1f}", flush=True)


if __name__ == "__main__":
    whole_path = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main(whole_path)
