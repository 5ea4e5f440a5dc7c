"""Lists the Python names that a tree offers, so that a release's list can be kept and tried on later code.

At a release, run `python -m tests.surface tests/fixtures/surface-VERSION.json.gz` from the project's root.
"""

import ast
import gzip
import json
import sys
from pathlib import Path


def offered(root):
    """`{"module:name" or "module:Class.member": [parameters]}`. A class's parameters are its `__init__`'s."""
    trees = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text())
        for path in sorted([*root.glob("bot/**/*.py"), *root.glob("core/**/*.py")])
        if "migrations" not in path.parts and not path.name.startswith("_compat")
    }
    imported = {
        (node.module, alias.name)
        for module, tree in trees.items()
        if not module.startswith("core.reading")
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    found = {}
    for module, tree in trees.items():
        for name, node in _declared(tree.body):
            is_internal = module.startswith("core.reading") and (module, name) not in imported
            is_wiring = name in ("routes", "log") or "TypeVar(" in ast.unparse(node)
            if not (is_internal or is_wiring):
                found[f"{module}:{name}"] = _parameters(node)
                members = _declared(node.body) if isinstance(node, ast.ClassDef) else ()
                found |= {f"{module}:{name}.{member}": _parameters(body) for member, body in members}
    return found


def _declared(body):
    for node in body:
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                names = [name]
            case ast.AnnAssign(target=target) | ast.Assign(targets=[target]):
                names = [
                    each.id
                    for each in ast.walk(target)
                    if isinstance(getattr(each, "ctx", None), ast.Store) and isinstance(each, ast.Name)
                ]
            case _:
                names = []
        yield from ((name, node) for name in names if not name.startswith("_"))


def _parameters(node):
    if isinstance(node, ast.ClassDef):
        node = next((each for each in node.body if getattr(each, "name", "") == "__init__"), None)
    if not isinstance(node, ast.FunctionDef) or any("property" in ast.unparse(each) for each in node.decorator_list):
        return []
    return [each.arg for each in (*node.args.args, *node.args.kwonlyargs) if each.arg not in ("self", "cls")]


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(gzip.compress(json.dumps(offered(Path.cwd()), indent=0).encode(), mtime=0))
