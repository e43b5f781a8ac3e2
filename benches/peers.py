"""Times Loftwind beside other tools, in one run: python benches/peers.py BLADE.geomTurbo TANK.ron

The blade must be in metres, with equally many points in each section. It needs benches/requirements.txt, and
Debian's f3d, xvfb, xauth, libosmesa6 and libusb-1.0-0. Every time is a median.
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import igl
import numpy as np
import open3d
import pyvista
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeWire
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections
from OCP.collections import HArray1_double, HArray1_gp_Pnt
from OCP.GeomAPI import GeomAPI_Interpolate
from OCP.gp import gp_Pnt
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Face
from scipy.interpolate import make_interp_spline

Array = NDArray[np.float64]
PROJECT = Path(__file__).resolve().parent.parent
PYVISTA_FIGURE = """
import sys, numpy, pyvista
blade, scene = pyvista.read(sys.argv[1]), pyvista.Plotter(off_screen=True, window_size=[1600, 1200])
blade["mean"] = blade.curvature()
scene.add_mesh(blade, smooth_shading=True, clim=numpy.quantile(blade["mean"], [0.02, 0.98]))
scene.enable_parallel_projection()
scene.add_axes()
scene.screenshot(sys.argv[2])
"""


def seconds(work: Callable[[], object], runs: int = 5) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def run(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, capture_output=True, text=True, cwd=PROJECT).stdout


def bench(name: str, *files: Path) -> Callable[[str], float]:
    """Gives the seconds on the line with a label."""
    printed = run("cargo", "bench", "--locked", "--bench", name, "--", *files)
    return lambda label: float(re.findall(rf"{label} +([0-9.]+) ms", printed)[0]) / 1e3


def row(work: str, own: float, peers: dict[str, float]) -> None:
    beside = "; ".join(f"{name} {1e3 * other:.0f} ms, {other / own:.1f} times as long" for name, other in peers.items())
    print(f"{work:<44}{1e3 * own:>8.1f} ms  {beside}", flush=True)


def sections(path: Path) -> Array:
    """In mm: each runs up the suction side and back down the other."""
    blocks = re.findall(r"(?im)^\s*XYZ\s+\+?\d+\s*$((?:\s+[-+.\d][-+.\deE]*)+)", path.read_text())
    suction, pressure = np.split(1e3 * np.array([block.split() for block in blocks], float).reshape(len(blocks), -1, 3), 2)
    return np.concatenate([suction[:, ::-1], pressure[:, 1:]], axis=1)


def chord_shares(net: Array) -> Array:
    """Along its first index."""
    lengths = np.insert(np.linalg.norm(net[1:] - net[:-1], axis=2).mean(axis=1).cumsum(), 0, 0.0)
    return lengths / lengths[-1]


def scipy_curvatures(net: Array) -> Callable[[], tuple[Array, Array]]:
    along, round_it, places = chord_shares(net), chord_shares(net.swapaxes(0, 1)), np.linspace(0, 1, 1000)
    rows = make_interp_spline(round_it, net, axis=1)
    columns = make_interp_spline(along, rows.c.swapaxes(0, 1))

    def derivative(in_u: int, in_v: int) -> Array:
        return type(rows)(rows.t, columns(places, in_v).swapaxes(0, 1), 3)(places, in_u)

    def dot(first: Array, second: Array) -> Array:
        return np.einsum("...k,...k", first, second)

    def work() -> tuple[Array, Array]:
        derivative(0, 0)
        du, dv = derivative(1, 0), derivative(0, 1)
        normal = np.cross(du, dv)
        squared = dot(normal, normal)
        normal /= np.sqrt(squared)[..., None]
        uu, uv, vv = (dot(derivative(order, 2 - order), normal) for order in [2, 1, 0])
        mean = (dot(dv, dv) * uu - 2 * dot(du, dv) * uv + dot(du, du) * vv) / (2 * squared)
        spread = np.sqrt(np.clip(mean * mean - (uu * vv - uv * uv) / squared, 0, None))
        return mean + spread, mean - spread

    return work


def lofted(net: Array) -> TopoDS_Face:
    """By OpenCASCADE, whose loft fails unless all sections have the same parameters."""
    shares, loft = chord_shares(net.swapaxes(0, 1)), BRepOffsetAPI_ThruSections(False, False)
    loft.CheckCompatibility(False)
    for section in net:
        points, parameters = HArray1_gp_Pnt(1, len(shares) - 1), HArray1_double(1, len(shares))
        for number, (point, share) in enumerate(zip(section, shares), 1):
            parameters.SetValue(number, share)
            if number < len(shares):
                points.SetValue(number, gp_Pnt(*point))
        closed = GeomAPI_Interpolate(points, parameters, True, 1e-7)
        closed.Perform()
        loft.AddWire(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(closed.Curve()).Edge()).Wire())
    return TopoDS.Face(TopExp_Explorer(loft.Shape(), TopAbs_FACE).Current())


def time_meshes(program: Path, blade: Path, net: Array, stl: Path) -> None:
    def meshed() -> int:
        face = lofted(net)
        BRepMesh_IncrementalMesh(face, 0.01, False, 0.5, True)
        return int(BRep_Tool.Triangulation_s(face, TopLoc_Location()).NbTriangles())

    own = seconds(lambda: run(program, "export", blade, "--tolerance", 1e-5, "-o", stl), 21)
    row("file to STL at 0.01 mm", own, {"OpenCASCADE": seconds(meshed, 3)})
    print(f"  {pyvista.read(stl).n_cells} triangles, and OpenCASCADE's {meshed()}")


def time_closest(own: float, net: Array, stl: Path) -> None:
    targets, mesh = np.resize(net.reshape(-1, 3) + 0.05, (100_000, 3)), pyvista.read(stl)
    points, faces = 1e3 * np.array(mesh.points, float), np.array(mesh.regular_faces, np.int64)
    exact, tree, embree = ShapeAnalysis_Surface(BRep_Tool.Surface_s(lofted(net))), igl.AABB(), open3d.t.geometry.RaycastingScene()
    tree.init(points, faces)
    embree.add_triangles(points.astype(np.float32), faces.astype(np.uint32))
    peers = {
        "OpenCASCADE": 250 * seconds(lambda: [exact.ValueOfUV(gp_Pnt(*at), 1e-7) for at in targets[:2800:7]], 3),
        "libigl on the mesh": seconds(lambda: tree.squared_distance(points, faces, targets)),
        "Open3D on the mesh": seconds(lambda: embree.compute_closest_points(targets.astype(np.float32))),
    }
    row("100,000 closest points", own, peers)


def time_figures(program: Path, blade: Path, stl: Path) -> None:
    picture, scene = stl.with_suffix(".png"), stl.with_suffix(".ron")
    peers = {
        "PyVista": seconds(lambda: run(sys.executable, "-c", PYVISTA_FIGURE, stl, picture)),
        "F3D": seconds(lambda: run("xvfb-run", "-a", "f3d", stl, "--resolution=1600,1200", f"--output={picture}")),
    }
    first = seconds(lambda: run(program, "render", blade, "--overlay", "mean", "-o", picture))
    row("file to a figure", first, peers)
    views = ", ".join(f'(name: "{k}", from: "{40 * k},25,x", overlay: {["Mean", "Gaussian"][k % 2]})' for k in range(9))
    scene.write_text(f"Scene(version: 1, parts: [Blade(sections: {json.dumps(str(blade))})], views: [{views}])")
    row("each further figure", (seconds(lambda: run(program, "render", scene, "--all", "-o", stl.parent)) - first) / 8, {})


def main(blade: Path, tank: Path) -> None:
    run("cargo", "build", "--release", "--locked")
    program = Path(json.loads(run("cargo", "metadata", "--no-deps"))["target_directory"]) / "release/loftwind"
    net, own = sections(blade), bench("speed", blade)
    row("a million vertices", own("a million vertices"), {"SciPy": seconds(scipy_curvatures(net))})
    row("  into new memory", own("into new memory"), {})
    with tempfile.TemporaryDirectory() as folder:
        stl = Path(folder) / "blade.stl"
        time_meshes(program, blade, net, stl)
        time_closest(own("100,000 closest points"), net, stl)
        row("  from 5 mm away", own("from 5 mm away"), {})
        time_figures(program, blade, stl)
    row("a changed station, to its new mesh", bench("design")("to its new mesh"), {})
    row("the tank, from its file to the GPU's buffers", statistics.median(bench("layers", tank)("to buffers") for _ in range(3)), {})


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
