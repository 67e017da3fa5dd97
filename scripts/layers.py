"""Fails if the page's imports break its layers, or a line of it is too wide. `docs/architecture.md` has the rules."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath

MAY_IMPORT = {
    "main": {"app", "services"},
    "app": {"screens", "components", "services", "platform"},
    "screens": {"components", "services", "platform"},
    "components": {"platform"},
    "services": {"platform"},
    "platform": set(),
}
WIDEST = 120

Module = tuple[str, ...]


def expand(tree: str) -> list[str]:
    """Every path in a use tree.

    >>> sorted(expand("a::{self, b::{c, d as e}, f}"))
    ['a::b::c', 'a::b::d', 'a::f', 'a::self']
    """
    group = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if not group:
        return [path.split()[0] for path in tree.split(",") if path.strip()]
    flat = ", ".join(group[1] + item.strip() for item in group[2].split(",") if item.strip())
    return expand(tree[: group.start()] + flat + tree[group.end() :])


def paths(module: Module, source: str) -> Iterator[Module]:
    """What a file names in its own crate, outside comments and tests, from the crate's root."""
    code = re.sub(r"//.*", "", source.split("#[cfg(test)]\nmod tests")[0])
    trees = [path for tree in re.findall(r"\buse\s+((?:crate|super)::[^;]*);", code) for path in expand(tree)]
    inline = re.findall(r"(?<![\w$:])(?:crate|super)(?:::\w+)+", re.sub(r"\buse\s[^;]*;", "", code))
    for path in trees + inline:
        parts = [part for part in path.split("::") if part != "self"]
        base = () if parts[0] == "crate" else module[: len(module) - parts.count("super")]
        yield (*base, *(part for part in parts if part not in {"crate", "super"}))


def imports(files: dict[str, str]) -> dict[Module, set[Module]]:
    """Between units: a layer, or one of its own modules. What a layer re-exports counts as its module's."""
    modules = {
        tuple(p for p in PurePosixPath(name).with_suffix("").parts if p != "mod"): s for name, s in files.items()
    }
    homes = {
        (*module, path.split("::")[-1]): (*module, path.split("::")[0])
        for module, source in modules.items()
        for tree in re.findall(r"\bpub(?:\(crate\))? use ([^;]*);", source)
        for path in expand(tree)
    }
    graph: dict[Module, set[Module]] = {}
    for module, source in modules.items():
        units = {homes.get(path[:2], path[:2]) for path in paths(module, source)}
        graph.setdefault(module[:2], set()).update(u if u in modules else u[:1] for u in units)
    return {unit: targets - {unit} for unit, targets in graph.items()}


def faults(files: dict[str, str]) -> Iterator[str]:
    """Each broken rule.

    >>> list(faults({"platform/a.rs": "use crate::services::b;", "services/b.rs": ""}))
    ['platform::a may not import services::b']
    >>> list(faults({"screens/a/x.rs": "fn f() { super::super::b::g() }", "screens/b/mod.rs": ""}))
    ['screens::a may not import screens::b']
    >>> layer = {"services/mod.rs": "pub use a::{A, B};", "services/a.rs": "use super::b;"}
    >>> list(faults({**layer, "services/b.rs": "use crate::services::{B};"}))
    ['these import each other in a circle: services::a, services::b']
    >>> list(faults({**layer, "services/b.rs": "use crate::platform::c; // not super::a", "platform/c.rs": ""}))
    []
    >>> list(faults({"app.rs": "x" * 121}))
    ['app.rs:1 is over 120 columns']
    """
    graph = imports(files)
    for unit, targets in sorted(graph.items()):
        for target in sorted(targets):
            is_sibling = target[0] == unit[0] and (unit[0] != "screens" or len(unit) == 1)
            if not is_sibling and target[0] not in MAY_IMPORT.get(unit[0], ()):
                yield f"{'::'.join(unit)} may not import {'::'.join(target)}"
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        yield f"these import each other in a circle: {', '.join(sorted({'::'.join(u) for u in error.args[1]}))}"
    for name, source in files.items():
        wide = (number for number, line in enumerate(source.splitlines(), 1) if len(line) > WIDEST)
        yield from (f"{name}:{number} is over {WIDEST} columns" for number in wide)


def main() -> None:
    root = Path(__file__).resolve().parent.parent / "src"
    files = {path.relative_to(root).as_posix(): path.read_text("utf-8") for path in sorted(root.rglob("*.rs"))}
    sys.exit("\n".join(faults(files)) or None)


if __name__ == "__main__":
    main()
