"""Prints, as JSON, the meshes that trimesh finds in each STL, OBJ or glTF file that is named."""

import json
import sys

import numpy as np
import trimesh


def node(scene: trimesh.Scene, name: str) -> dict[str, object]:
    placing, geometry = scene.graph[name]
    own = scene.geometry[geometry]
    # Only corners that are equal to the last bit are joined.
    places, joined = np.unique(own.vertices + 0.0, axis=0, return_inverse=True)
    mesh = trimesh.Trimesh(places, joined.ravel()[own.faces], process=False).apply_transform(placing)
    colours = getattr(own.visual, "vertex_attributes", {}).get("color")
    return {
        "name": name,
        "watertight": bool(mesh.is_watertight and mesh.is_winding_consistent),
        "volume": float(mesh.volume),
        "area": float(mesh.area),
        "bounds": mesh.bounds.tolist(),
        "colours": 0 if colours is None else len(np.unique(colours, axis=0)),
    }


def read(path: str) -> list[dict[str, object]]:
    scene = trimesh.load_scene(path, process=False)
    return [node(scene, name) for name in scene.graph.nodes_geometry]


if __name__ == "__main__":
    print(json.dumps([read(path) for path in sys.argv[1:]]))
