#!/usr/bin/env python3
"""Writes the data files in assets/examples from the closed forms below. Needs only the standard library."""

from collections.abc import Callable
from math import atan, atan2, cos, exp, hypot, pi, radians, sin, sqrt, tan
from pathlib import Path
from random import Random

FOLDER = Path(__file__).resolve().parent.parent / "assets" / "examples"

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
Sides = tuple[list[Point3], list[Point3]]


def mix(a: float, b: float, t: float) -> float:
    return a + (b - a) * t


def cosine_steps(count: int) -> list[float]:
    return [(1 - cos(pi * k / (count - 1))) / 2 for k in range(count)]


def envelope(camber: Callable[[float], Point2], radius: Callable[[float], float], s: float, side: int) -> Point2:
    """A point of the envelope of the circles along a camber line."""
    (x0, y0), (x1, y1), (x, y) = camber(s - 1e-6), camber(s + 1e-6), camber(s)
    step = hypot(x1 - x0, y1 - y0)
    back = -(radius(s + 1e-6) - radius(s - 1e-6)) / step
    angle = atan2(y1 - y0, x1 - x0) + side * atan2(sqrt(1 - back * back), back)
    return x + radius(s) * cos(angle), y + radius(s) * sin(angle)


def compressor_blade() -> None:
    """Nine plane sections. As on a drawing, the sides stop short of both edges."""
    rows = ["section,side,x [mm],y [mm],z [mm]"]
    for number, z in enumerate([185, 205, 228, 252, 278, 304, 329, 353, 375], 1):
        t = (z - 185) / 190
        chord, thickest = mix(72, 84, t) + 10 * t * (1 - t), mix(3.9, 1.35, t ** 0.8)
        half_turn, stagger = radians(mix(25, 5, t * (1.5 - 0.5 * t))), radians(mix(14, 60, t * (1.35 - 0.35 * t)))

        def camber(s: float) -> Point2:
            angle, bend_radius = half_turn * (2 * s - 1), chord / 2 / sin(half_turn)
            along, height = bend_radius * sin(angle), bend_radius * (cos(angle) - cos(half_turn) / 3 - 2 / 3)
            return along * cos(stagger) - height * sin(stagger) + 5 * t * t, along * sin(stagger) + height * cos(stagger)

        def radius(s: float) -> float:
            return 0.26 + (thickest - 0.26) * 4 * s * (1 - s) * (1 + 0.3 * (1 - 2 * s))

        for name, side, count in [("suction", 1, 21 + number % 3), ("pressure", -1, 17 + number % 2)]:
            for k, s in enumerate(cosine_steps(count)):
                x, y = envelope(camber, radius, mix(0.008, 0.992, (s + k / (count - 1)) / 2), side)
                rows.append(f"{number},{name},{x:.4f},{y:.4f},{z}")
    write("compressor-blade.csv", rows)


def closed_sides(camber: Callable[[float], Point2], radius: Callable[[float], float]) -> list[list[Point2]]:
    """Both sides from the nose to the tail, each with half of both edge circles."""
    sides = []
    for side in (1, -1):
        ends = []
        for s, inward in ((0.0, 1e-6), (1.0, -1e-6)):
            (x, y), (xi, yi), (xs, ys) = camber(s), camber(s + inward), envelope(camber, radius, s, side)
            apex = atan2(y - yi, x - xi)
            sweep = (atan2(ys - y, xs - x) - apex + pi) % (2 * pi) - pi
            ends.append([(x + radius(s) * cos(apex + sweep * k / 7), y + radius(s) * sin(apex + sweep * k / 7)) for k in range(7)])
        sides.append(ends[0] + [envelope(camber, radius, k / 30, side) for k in range(31)] + ends[1][::-1])
    return sides


def turbine_row() -> None:
    sections = []
    for k in range(5):
        t = k / 4
        r, axial = mix(120, 170, t), mix(32, 27, t)
        inlet, outlet = tan(radians(mix(42, 12, t))), tan(radians(mix(-56, -64, t)))

        def camber(s: float) -> Point2:
            return axial * (s - 0.5), axial * (inlet * (s - 0.45) + (outlet - inlet) * (s * s - 0.2) / 2)

        def radius(s: float) -> float:
            return mix(mix(1.9, 1.3, t), 0.45, s) + mix(17, 8, t) * s * (1 - s) ** 2

        first, second = ([(r * cos(arc / r), r * sin(arc / r), z) for z, arc in side] for side in closed_sides(camber, radius))
        sections.append((first, second))
    geomturbo("turbine-row.geomTurbo", [(-40, 120), (40, 120)], [(-40, 171), (40, 171)], 31, {"turbine blade": sections})


def impeller() -> None:
    def meridian(m: float, t: float) -> Point2:
        return mix(62, 52, t) * sin(m * pi / 2), mix(100, 100, t) - mix(78, 42, t) * cos(m * pi / 2)

    def blade(start: float, turn: float) -> list[Sides]:
        sections = []
        for t in (0, 0.25, 0.5, 0.75, 1):
            sides: Sides = ([], [])
            for s in cosine_steps(36):
                m = mix(start, 1, s)
                z, r = meridian(m, t)
                theta = turn + 1.55 * m - 1.5 * m * m + 0.72 * m ** 3 + 0.08 * t * (1 - m)
                half = mix(1.3, 0.8, t) * sqrt(1 - (1 - min(1, s / 0.12)) ** 2)
                for points, way in zip(sides, (1, -1)):
                    points.append((r * cos(theta + way * half / r), r * sin(theta + way * half / r), z))
            sections.append(sides)
        return sections

    hub, shroud = ([(-12.0, meridian(0, t)[1])] + [meridian(k / 24, t) for k in range(25)] for t in (0, 1.015))
    geomturbo("impeller.geomTurbo", hub, shroud, 8, {"main blade": blade(0, 0), "splitter": blade(0.32, pi / 8)})


def geomturbo(name: str, hub: list[Point2], shroud: list[Point2], count: int, blades: dict[str, list[Sides]]) -> None:
    rows = ["GEOMETRY TURBO", "VERSION 5.4", "UNITS-FACTOR 0.001", "NI_BEGIN CHANNEL"]
    for wall, points in (("hub", hub), ("shroud", shroud)):
        rows += ["NI_BEGIN basic_curve", f"NAME {wall}_curve", "NI_BEGIN zrcurve", "ZR", str(len(points))]
        rows += [f"{z:.5f} {r:.5f}" for z, r in points] + ["NI_END zrcurve", "NI_END basic_curve"]
        rows += [f"NI_BEGIN channel_curve {wall}"] + [f"VERTEX CURVE_P {wall}_curve {end}" for end in (0, 1)]
        rows += [f"NI_END channel_curve {wall}"]
    rows += ["NI_END CHANNEL", "NI_BEGIN nirow", "NAME row", f"PERIODICITY {count}"]
    for blade, sections in blades.items():
        rows += ["NI_BEGIN NIBlade", f"NAME {blade}"]
        for index, side in enumerate(("suction", "pressure")):
            rows += [side, "SECTIONAL", str(len(sections))]
            for number, sides in enumerate(sections, 1):
                rows += [f"# section {number}", "XYZ", str(len(sides[index]))]
                rows += [f"{x:.5f} {y:.5f} {z:.5f}" for x, y, z in sides[index]]
        rows += ["NI_END NIBlade"]
    write(name, rows + ["NI_END nirow", "NI_END GEOMTURBO"])


def naca4412() -> None:
    """The four-digit formulas of Jacobs, Ward and Pinkerton, with their open trailing edge."""

    def point(x: float, side: int) -> str:
        half = 0.6 * (0.2969 * sqrt(x) - 0.1260 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1015 * x ** 4)
        scale = 0.04 / (0.4 if x < 0.4 else 0.6) ** 2
        height, angle = 0.04 - scale * (x - 0.4) ** 2, atan(-2 * scale * (x - 0.4))
        return f"{x - side * half * sin(angle):10.7f} {height + side * half * cos(angle):10.7f}"

    steps = cosine_steps(41)
    write("naca4412.dat", ["NACA 4412"] + [point(x, 1) for x in steps[::-1]] + [point(x, -1) for x in steps[1:]])


def torus() -> None:
    angles = [(2 * pi * (i % 48) / 48, 2 * pi * (j % 32) / 32) for j in range(33) for i in range(49)]
    points = [((60 + 25 * cos(v)) * cos(u), (60 + 25 * cos(v)) * sin(u), 25 * sin(v)) for u, v in angles]
    values = [f"{round(point[axis], 5) + 0.0:.5f}" for axis in range(3) for point in points]
    write("torus.xyz", ["1", "49 33 1"] + [" ".join(values[at : at + 7]) for at in range(0, len(values), 7)])


def nozzle() -> None:
    """A hyperbolic throat, with a liner that is thickest there. Each interface has 13 sections of 24 points."""
    rows = ["interface,section,x,y,z"]
    for interface in range(4):
        for section in range(13):
            z = 20.0 * section
            bore = sqrt(30 ** 2 + (0.42 * (z - 80)) ** 2)
            walls = [3 + 9 / (1 + ((z - 80) / 55) ** 2), mix(6, 3, z / 240), 2.5]
            radius = bore + sum(walls[:interface])
            ring = [(radius * cos(pi * k / 12), radius * sin(pi * k / 12)) for k in range(24)]
            rows += [f"{interface},{section + 1},{round(x, 4) + 0.0:.4f},{round(y, 4) + 0.0:.4f},{z:g}" for x, y in ring]
    write("nozzle.csv", rows)


def skin() -> None:
    """A patch of a barrel that narrows a little, as 9 open sections of 11 points."""
    rows = ["section,x,y,z"]
    for section in range(9):
        z = 60.0 * section
        radius = 260 - 22 * ((z - 180) / 300) ** 2
        arc = [(radius * cos(radians(54 + 7.2 * k)), radius * sin(radians(54 + 7.2 * k))) for k in range(11)]
        rows += [f"{section + 1},{round(x, 4) + 0.0:.4f},{y:.4f},{z:g}" for x, y in arc]
    write("skin.csv", rows)


def measured_profile() -> None:
    """One cubic between edge circles of 1.1 and 0.45, on a chord of 80, with the scatter of a measuring machine."""
    (nose, tail), (rise, fall), scatter = (1.1, 0.45), (radians(24), radians(7.5)), Random(4)
    first, last = (nose - nose * sin(rise), nose * cos(rise)), (80 - tail + tail * sin(fall), tail * cos(fall))
    x = (last[1] - first[1] + first[0] * tan(rise) + last[0] * tan(fall)) / (tan(rise) + tan(fall))
    apex = (x, first[1] + (x - first[0]) * tan(rise))
    rows = ["x,y", "0,0"]
    for t in (k / 29 for k in range(1, 29)):
        weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3]
        x, y = (sum(w * c for w, c in zip(weights, [a, mix(a, b, 0.62), mix(b, c, 0.42), c])) for a, b, c in zip(first, apex, last))
        rows.append(f"{x:.3f},{y + scatter.gauss(0, 0.004):.3f}")
    write("measured-profile.csv", [*rows, "80,0"])


def runner_point(s: float, t: float, side: int, excess: float = 0.0) -> Point3:
    """A Francis blade: s runs from the leading edge, t from the crown to the band, and side is 1 for suction."""
    crown, band = [(440, 250), (240, 215), (140, 50)], [(520, 70), (455, 30), (450, -170)]
    weights = [(1 - s) ** 2, 2 * s * (1 - s), s * s]
    radius, z = (sum(w * mix(a[k], b[k], t) for w, a, b in zip(weights, crown, band)) for k in (0, 1))
    half = mix(44, 36, t) * sqrt(s) * (1 - s) + 4 * s + excess
    angle = 0.14 * t * (1 - s) - mix(0.25, 0.35, t) * s - mix(0.7, 0.4, t) * s * s - side * half / radius
    return radius * cos(angle), radius * sin(angle), z


def runner() -> None:
    """Noise of 0.3, and three outliers on each side."""
    chance, inlet, steps = Random(6), 0.05, [k / 39 for k in range(40)]
    sets = {"leading_edge": [runner_point(0, t, 1) for t in steps]}
    for name, side in (("suction", 1), ("pressure", -1)):
        sets[f"{name}_inlet"] = [runner_point(inlet, t, side) for t in steps]
        sets[f"{name}_outlet"] = [runner_point(1, t, side) for t in steps]
        sets[f"{name}_hub"] = [runner_point(mix(inlet, 1, s), 0, side) for s in steps]
        sets[f"{name}_shroud"] = [runner_point(mix(inlet, 1, s), 1, side) for s in steps]
        sets[name] = [runner_point(chance.uniform(inlet, 1), chance.random(), side, 8.0 * (k % 400 == 200)) for k in range(1200)]
    rows = [name + "".join(f",{value + chance.gauss(0, 0.3):.2f}" for value in point) for name, points in sets.items() for point in points]
    write("runner.csv", ["set,x,y,z", *rows])


def runner_scan() -> None:
    """The blade after service: worn by cavitation near the band, with a weld near the crown. It lies on a table, in metres."""
    chance, rows = Random(7), ["x y z"]
    for k in range(6000):
        s, t, side = chance.random(), chance.random(), 1 - 2 * (k % 2)
        wear = 3.2 * exp(-((s - 0.62) / 0.16) ** 2 - ((t - 0.78) / 0.14) ** 2)
        weld = 2.2 * exp(-((s - 0.3) / 0.16) ** 2 - ((t - 0.18) / 0.08) ** 2)
        x, y, z = (value + chance.gauss(0, 0.05) for value in runner_point(s, t, side, weld - wear))
        rows.append(" ".join(f"{value / 1000:.5f}" for value in (0.8 * z - 0.6 * x + 900, 0.6 * z + 0.8 * x + 150, y + 400)))
    write("runner-scan.xyz", rows)


def write(name: str, rows: list[str]) -> None:
    (FOLDER / name).write_text("\n".join(rows) + "\n", encoding="ascii")


if __name__ == "__main__":
    for make in (compressor_blade, turbine_row, impeller, naca4412, measured_profile, torus, nozzle, skin, runner, runner_scan):
        make()
