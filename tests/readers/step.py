"""Prints, as JSON, what OpenCASCADE finds in each STEP file that is named. Lengths are in mm."""

import json
import sys
from collections.abc import Iterator

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_ShapeEnum, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_ColorTool, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool


def within(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> Iterator[TopoDS_Shape]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def children(label: TDF_Label) -> Iterator[TDF_Label]:
    walk = TDF_ChildIterator(label)
    while walk.More():
        yield walk.Value()
        walk.Next()


def volume(solid: TopoDS_Shape) -> float:
    """Span by span: the plain rule is too coarse for a face of many."""
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(solid, properties, 1e-5, False, True)
    return float(properties.Mass())


def product(label: TDF_Label) -> dict[str, object]:
    shape, name, colour = XCAFDoc_ShapeTool.GetShape_s(label), TDataStd_Name(), Quantity_Color()
    label.FindAttribute(TDataStd_Name.GetID_s(), name)
    is_coloured = any(XCAFDoc_ColorTool.GetColor_s(own, XCAFDoc_ColorSurf, colour) for own in [label, *children(label)])
    return {
        "name": "".join(map(str, [name.Get().Value(k + 1) for k in range(name.Get().Length())])),
        "colour": [round(255 * value) for value in colour.Values(Quantity_TOC_sRGB)] if is_coloured else None,
        "valid": BRepCheck_Analyzer(shape).IsValid(),
        "volumes": [volume(solid) for solid in within(shape, TopAbs_SOLID)],
        "faces": len(list(within(shape, TopAbs_FACE))),
        "edges": len(list(within(shape, TopAbs_EDGE))),
    }


def read(path: str) -> dict[str, object]:
    document, reader = TDocStd_Document(TCollection_ExtendedString("XmlOcaf")), STEPCAFControl_Reader()
    reader.ReadFile(path)
    reader.Transfer(document)
    labels = list(children(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main())))
    roots = [XCAFDoc_ShapeTool.GetShape_s(label) for label in labels if XCAFDoc_ShapeTool.IsFree_s(label)]
    return {
        "products": [product(label) for label in labels if not XCAFDoc_ShapeTool.IsAssembly_s(label)],
        "solids": sum(len(list(within(root, TopAbs_SOLID))) for root in roots),
    }


if __name__ == "__main__":
    print("\n" + json.dumps([read(path) for path in sys.argv[1:]]))
