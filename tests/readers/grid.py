"""Prints, as JSON, what VTK finds in each .vtu file that is named."""

import json
import sys

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_TRIANGLE, VTK_WEDGE, vtkFieldData, vtkUnstructuredGrid
from vtkmodules.vtkFiltersVerdict import vtkMeshQuality
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

Values = NDArray[np.float64]


def arrays(data: vtkFieldData) -> dict[str, Values]:
    return {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k)) for k in range(data.GetNumberOfArrays())}


def ranges(data: vtkFieldData) -> dict[str, list[list[float]]]:
    """The least and the greatest of each component."""
    columns = {name: values.reshape(len(values), -1) for name, values in arrays(data).items()}
    return {name: [np.nanmin(own, axis=0).tolist(), np.nanmax(own, axis=0).tolist()] for name, own in columns.items()}


def quality(grid: vtkUnstructuredGrid, measure: str) -> Values:
    gauge = vtkMeshQuality(input_data=grid)
    for kind in ["Hex", "Wedge"]:
        getattr(gauge, f"Set{kind}QualityMeasureTo{measure}")()
    gauge.Update()
    return np.array(vtk_to_numpy(gauge.GetOutput().GetCellData().GetArray("Quality")))


def layers(grid: vtkUnstructuredGrid, is_solid: NDArray[np.bool_]) -> dict[str, object]:
    cells, volumes, jacobians = arrays(grid.GetCellData()), quality(grid, "Volume"), quality(grid, "Jacobian")
    # A corner at which the cell has no thickness has a Jacobian of nothing, but for rounding.
    is_inverted = is_solid & ((volumes <= 0) | (jacobians < -1e-6 * np.abs(volumes)))
    return {
        "inverted": int(is_inverted.sum()),
        "layer_volumes": np.bincount(cells["layer"][is_solid], volumes[is_solid])[1:].tolist(),
    }


def enclosed(grid: vtkUnstructuredGrid, is_triangle: NDArray[np.bool_]) -> dict[str, object]:
    cells, points = grid.GetCells(), vtk_to_numpy(grid.GetPoints().GetData())
    firsts = vtk_to_numpy(cells.GetOffsetsArray())[:-1][is_triangle]
    corners = vtk_to_numpy(cells.GetConnectivityArray())[firsts[:, None] + np.arange(3)].astype(np.int64)
    starts, ends = corners.ravel(), np.roll(corners, 1, axis=1).ravel()
    forth, back = np.sort(starts * len(points) + ends), np.sort(ends * len(points) + starts)
    return {
        "watertight": bool(np.array_equal(forth, back) and len(np.unique(forth)) == len(forth)),
        "volume": float(np.linalg.det(points[corners] - points.mean(axis=0)).sum() / 6),
    }


def read(path: str) -> dict[str, object]:
    reader = vtkXMLUnstructuredGridReader(file_name=path)
    reader.Update()
    grid = reader.GetOutput()
    kinds, texts = vtk_to_numpy(grid.GetCellTypes()), grid.GetFieldData()
    lists = [texts.GetAbstractArray(k) for k in range(texts.GetNumberOfArrays())]
    is_solid = np.isin(kinds, [VTK_HEXAHEDRON, VTK_WEDGE])
    return {
        "bounds": np.reshape(grid.GetBounds(), (3, 2)).T.tolist(),
        "hexahedra": int((kinds == VTK_HEXAHEDRON).sum()),
        "wedges": int((kinds == VTK_WEDGE).sum()),
        "at_points": ranges(grid.GetPointData()),
        "at_cells": ranges(grid.GetCellData()),
        **{own.GetName(): [own.GetValue(k) for k in range(own.GetNumberOfValues())] for own in lists},
        **(layers(grid, is_solid) if is_solid.any() else {}),
        **(enclosed(grid, kinds == VTK_TRIANGLE) if not is_solid.all() else {}),
    }


if __name__ == "__main__":
    print(json.dumps([read(path) for path in sys.argv[1:]]))
