#!/usr/bin/env python3
"""Checks the library's documented items: each has docs, and none takes or gives a type that the crate's root hides.

It reads rustdoc's JSON, whose format is not stable. It is written for the Rust version that Cargo.toml names.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Item = dict[str, Any]
PROJECT = Path(__file__).resolve().parent.parent


def rustdoc_index() -> tuple[dict[str, Item], Item]:
    """Every item of the crate by its id, hidden ones included, and the root module."""
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    target = Path(os.environ.get("CARGO_TARGET_DIR", cache / "loftwind" / "target"))
    with tempfile.TemporaryDirectory() as folder:
        # Only rustdoc is allowed unstable options. Allowing them to cargo too would rebuild the dependencies.
        wrapper = Path(folder) / "rustdoc"
        wrapper.write_text('#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n')
        wrapper.chmod(0o755)
        options = ["-Z", "unstable-options", "--output-format", "json", "--document-hidden-items"]
        environment = os.environ | {"RUSTDOC": str(wrapper), "CARGO_TARGET_DIR": str(target)}
        subprocess.run(["cargo", "rustdoc", "--locked", "--lib", "--", *options], cwd=PROJECT, env=environment, check=True)
    crate = json.loads((target / "doc" / "loftwind.json").read_text())
    return crate["index"], crate["index"][str(crate["root"])]


def is_shown(item: Item) -> bool:
    return not any("doc(hidden)" in json.dumps(attribute) for attribute in item["attrs"])


def exported(index: dict[str, Item], module: Item) -> Iterator[Item]:
    """The items that a module shows, with those of the modules in it."""
    for item in filter(is_shown, (index[str(key)] for key in module["inner"]["module"]["items"])):
        if "use" in item["inner"]:
            yield index[str(item["inner"]["use"]["id"])]
        elif "module" in item["inner"]:
            yield from exported(index, item)
        else:
            yield item


def values_of(node: Any, key: str) -> Iterator[Any]:
    """The value of `key` wherever it occurs in some JSON."""
    if isinstance(node, dict):
        if key in node:
            yield node[key]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from values_of(child, key)


def with_members(index: dict[str, Item], item: Item, prefix: str = "") -> Iterator[tuple[str, Item]]:
    """An item with its public fields, variants and inherent methods, each with its full name."""
    name = f"{prefix}{item['name']}"
    yield name, item
    kind, inner = next(iter(item["inner"].items()))
    if kind not in ("struct", "enum", "variant"):
        return
    members = [key for group in ("fields", "tuple", "variants") for keys in values_of(inner, group) for key in keys]
    impls = [index[str(key)] for key in inner.get("impls", [])]
    inherent = [block["inner"]["impl"] for block in impls if is_shown(block) and not block["inner"]["impl"]["trait"]]
    members += [key for block in inherent for key in block["items"]]
    for member in filter(is_shown, (index[str(key)] for key in members if str(key) in index)):
        yield from with_members(index, member, f"{name}::")


def main() -> int:
    index, root = rustdoc_index()
    items = list(exported(index, root))
    # The alias `Result` only abbreviates types that are shown.
    aliases = [item for item in index.values() if item["name"] == "Result" and "type_alias" in item["inner"]]
    shown = {item["id"] for item in items + aliases}
    faults = []
    for name, item in (member for parent in items for member in with_members(index, parent)):
        if not item["docs"] and not item["name"].isdigit():
            faults.append(f"{name} has no docs")
        for path in values_of(item["inner"], "resolved_path"):
            if path["id"] not in shown and index.get(str(path["id"]), {}).get("crate_id") == 0:
                faults.append(f"{name} needs the hidden type {path['path']}")
    print(*sorted(set(faults)), f"{len(items)} items, {len(set(faults))} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
