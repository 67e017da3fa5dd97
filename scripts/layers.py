"""Fails if the code breaks the structure that `docs/architecture.md` describes.

- Crates depend only downwards.
- No files import each other in a circle, in the page, in a crate or in the firmware.
- The page's layers import only what they may, its modules form no circle, and its lines fit in 120 columns.
"""

import sys
import tomllib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from rust_imports import Import, imports

# From the bottom up, without the prefix `aprs-`. A crate may depend on those in earlier rows. `studio` is the page.
CRATE_ROWS = [
    {"packet"},
    {"modem"},
    {"log", "probe", "sdr", "station", "tracker"},
    {"audio", "flash"},
    {"pipeline"},
    {"lab"},
    {"course"},
    {"cli", "firmware", "fuzz", "pack", "worker", "worklet"},
    {"studio"},
]
LAYER_MAY_IMPORT = {
    "main": {"app", "services"},
    "app": {"screens", "components", "services", "platform"},
    "screens": {"components", "services", "platform"},
    "components": {"platform"},
    "services": {"platform"},
    "platform": set(),
}
MAX_COLUMNS = 120


def crate_faults(manifest: dict[str, Any]) -> Iterator[str]:
    """Each dependency in a parsed Cargo.toml that does not lead downwards. Tests may depend on any crate.

    >>> list(crate_faults({"package": {"name": "aprs-modem"}, "dependencies": {"aprs-packet": {}, "aprs-sdr": {}}}))
    ['aprs-modem may not depend on aprs-sdr']
    >>> list(crate_faults({"package": {"name": "aprs-new"}}))
    ['aprs-new has no place in CRATE_ROWS of scripts/layers.py']
    """
    rows = {f"aprs-{name}": row for row, names in enumerate(CRATE_ROWS) for name in names}
    crate = manifest["package"]["name"]
    if crate not in rows:
        yield f"{crate} has no place in CRATE_ROWS of scripts/layers.py"
        return
    for section in [manifest, *manifest.get("target", {}).values()]:
        for dependency in [*section.get("dependencies", {}), *section.get("build-dependencies", {})]:
            if dependency in rows and rows[dependency] >= rows[crate]:
                yield f"{crate} may not depend on {dependency}"


def strongly_connected_components(graph: dict[str, set[str]]) -> list[list[str]]:
    """Each largest set of two or more nodes that can all reach one another.

    >>> strongly_connected_components({"a": {"b"}, "b": {"a", "c"}, "c": {"d"}, "d": {"e"}, "e": {"c", "f"}})
    [['a', 'b'], ['c', 'd', 'e']]
    """
    # Warshall's transitive closure.
    reachable = {node: set(targets) for node, targets in graph.items()}
    for via in graph:
        for targets in reachable.values():
            if via in targets:
                targets |= reachable[via]
    components = {frozenset(other for other in reachable[node] if node in reachable.get(other, ())) for node in graph}
    return sorted(sorted(component) for component in components if len(component) > 1)


def circle_faults(found: Iterable[Import], node_of: Callable[[str], str] = str) -> Iterator[str]:
    """Each circle, with the imports that close it. `node_of` may group files into larger nodes.

    >>> files = {"lib.rs": "mod a; mod b; pub use a::A;", "a.rs": "use crate::b::B; pub struct A;"}
    >>> print(*circle_faults(imports({**files, "b.rs": "pub struct B(crate::A);"})))
    a circle of imports among a.rs, b.rs
        a.rs -> b.rs: B
        b.rs -> a.rs: A
    >>> list(circle_faults(imports({**files, "b.rs": "pub struct B; // not crate::A"})))
    []
    >>> print(*circle_faults(imports({"lib.rs": "mod a; fn f() { a::g() }", "a.rs": "pub fn g() { super::f() }"})))
    a circle of imports among a.rs, lib.rs
        a.rs -> lib.rs: f
        lib.rs -> a.rs: g
    """
    graph: dict[str, set[str]] = {}
    items: dict[tuple[str, str], set[str]] = {}
    for each in found:
        importer = node_of(each.importer)
        definer = node_of(each.definer)
        if importer != definer and not each.is_reexport:
            graph.setdefault(importer, set()).add(definer)
            items.setdefault((importer, definer), set()).add(item_name(each.path))
    for circle in strongly_connected_components(graph):
        lines = [f"a circle of imports among {', '.join(circle)}"]
        for (importer, definer), names in sorted(items.items()):
            if importer in circle and definer in circle:
                lines.append(f"    {importer} -> {definer}: {', '.join(sorted(names))}")
        yield "\n".join(lines)


def item_name(path: str) -> str:
    """The type in a path, or else its last segment.

    >>> item_name("crate::a::B::new"), item_name("a::run")
    ('B', 'run')
    """
    segments = path.split("::")
    return next((segment for segment in segments if segment[0].isupper()), segments[-1])


def page_module(file: str) -> str:
    """The layer that a file of the page is in, and its module within that layer.

    >>> page_module("screens/map/list.rs"), page_module("screens/mod.rs")
    ('screens::map', 'screens')
    """
    return "::".join(file.removesuffix(".rs").removesuffix("/mod").split("/")[:2])


def layer_faults(found: Iterable[Import]) -> Iterator[str]:
    """Each import or re-export that the page's layers forbid.

    >>> list(layer_faults([Import("platform/a.rs", "services/b.rs", "B")]))
    ['platform::a may not import services::b']
    >>> list(layer_faults([Import("screens/a/x.rs", "screens/b/mod.rs", "B")]))
    ['screens::a may not import screens::b']
    >>> list(layer_faults([Import("screens/mod.rs", "screens/b.rs", "B")]))
    []
    >>> list(layer_faults([Import("services/a.rs", "services/b.rs", "B")]))
    []
    """
    for importer, definer in sorted({(page_module(each.importer), page_module(each.definer)) for each in found}):
        layer = importer.split("::")[0]
        definer_layer = definer.split("::")[0]
        if layer == definer_layer:
            is_allowed = layer != "screens" or importer in {"screens", definer}
        else:
            is_allowed = definer_layer in LAYER_MAY_IMPORT.get(layer, ())
        if not is_allowed:
            yield f"{importer} may not import {definer}"


def width_faults(files: dict[str, str]) -> Iterator[str]:
    """Each line that is too wide. rustfmt cannot be relied on for this, since it leaves markup and strings alone.

    >>> list(width_faults({"app.rs": "x" * 121}))
    ['app.rs:1 is over 120 columns']
    """
    for name, source in files.items():
        for number, line in enumerate(source.splitlines(), 1):
            if len(line) > MAX_COLUMNS:
                yield f"{name}:{number} is over {MAX_COLUMNS} columns"


def package_faults(package: Path, is_page: bool) -> Iterator[str]:
    source = package / "src"
    files = {path.relative_to(source).as_posix(): path.read_text("utf-8") for path in sorted(source.rglob("*.rs"))}
    found = imports(files)
    yield from crate_faults(tomllib.loads((package / "Cargo.toml").read_text("utf-8")))
    yield from circle_faults(found)
    if is_page:
        yield from circle_faults(found, page_module)
        yield from layer_faults(found)
        yield from width_faults(files)


def main() -> None:
    root = Path(__file__).resolve().parent.parent
    crates = sorted(manifest.parent for manifest in root.glob("crates/*/Cargo.toml"))
    faults = [
        f"{(package / 'src').relative_to(root)}: {fault}"
        for package in [root, *crates, root / "firmware"]
        for fault in package_faults(package, is_page=package == root)
    ]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
