"""Prints, as JSON, what ezdxf finds in each DXF file that is named."""

import json
import sys

import ezdxf
from ezdxf import recover


def read(path: str) -> dict[str, object]:
    ezdxf.readfile(path)
    # This second reader decodes escaped letters, and lists what it had to mend.
    document, audit = recover.readfile(path)
    space = document.modelspace()
    return {
        "faults": [own.message for own in [*audit.errors, *audit.fixes]],
        "units": document.header.get("$INSUNITS"),
        "lines": [
            {"layer": line.dxf.layer, "closed": line.is_closed, "points": [point.xyz for point in line.points()]}
            for line in space.query("POLYLINE")
        ],
        "texts": [ezdxf.decode_dxf_unicode(text.plain_text()) for text in space.query("TEXT")],
    }


if __name__ == "__main__":
    print(json.dumps([read(path) for path in sys.argv[1:]]))
