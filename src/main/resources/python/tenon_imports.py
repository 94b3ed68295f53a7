"""Makes Python import a Tenon worktree's code where it would import the user's checkout.

Tenon appends a call of install() with the folders of one worktree.
"""
import os
import sys
from importlib import util

_settings = {}


def _inside(path, folder):
    return path == folder or path.startswith(folder + os.sep)


def _counterpart(path):
    """The same path in the worktree, or None if this one holds none of the project's code."""
    real = os.path.realpath(path)
    worktree = _settings["worktree"]
    if _inside(real, worktree) or "site-packages" in real.split(os.sep):
        return None
    # A set-up may have installed another worktree into an interpreter that all of them share.
    for home in _settings["homes"]:
        if real.startswith(home + os.sep):
            name, _, rest = real[len(home) + 1:].partition(os.sep)
            if name.startswith(("job-", "check-")):
                return os.path.normpath(os.path.join(worktree, rest))
    if any(_inside(real, folder) for folder in _settings["shared"]):
        return None
    for checkout in _settings["checkouts"]:
        if _inside(real, checkout):
            return worktree + real[len(checkout):]
    return None


def _installed_sources(site_packages):
    """The worktree's sources of the packages that `pip install .` has copied into this folder."""
    for name in os.listdir(site_packages):
        record = os.path.join(site_packages, name, "direct_url.json")
        if not name.endswith(".dist-info") or not os.path.isfile(record):
            continue
        import json
        from urllib.parse import unquote

        try:
            with open(record, encoding="utf-8") as file:
                origin = json.load(file)
        except (OSError, ValueError):
            continue
        if "dir_info" in origin and not origin["dir_info"].get("editable"):
            path = unquote(origin["url"][len("file:///" if os.name == "nt" else "file://"):])
            project = _counterpart(path)
            if project:
                sources = os.path.join(project, "src")
                yield sources if os.path.isdir(sources) else project


def redirect():
    """Translates sys.path, to which most editable installs add a folder."""
    entries = []
    for entry in sys.path:
        if entry.endswith(("site-packages", "dist-packages")) and os.access(entry, os.R_OK):
            entries.extend(_installed_sources(entry))
        entries.append(_counterpart(entry) or entry)
    sys.path[:] = sorted(set(entries), key=entries.index)
    sys.meta_path[:] = [_Finder] + [finder for finder in sys.meta_path if finder is not _Finder]


class _Finder:
    """Translates what the other finders find. Some editable installs use a finder, or links."""

    @classmethod
    def find_spec(cls, name, path=None, target=None):
        for finder in sys.meta_path[sys.meta_path.index(cls) + 1:]:
            spec = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec:
                return cls._translate(name, spec)
        return None

    @staticmethod
    def _translate(name, spec):
        own = _counterpart(spec.origin) if spec.has_location else None
        folders = list(spec.submodule_search_locations or [])
        own_folders = [_counterpart(folder) or folder for folder in folders]
        if not own and own_folders == folders:
            return spec
        # A program that lies in the checkout, such as a hook, needs the modules beside it.
        program = getattr(sys.modules.get("__main__"), "__file__", None)
        if program and _counterpart(program):
            return spec
        if not own:
            spec.submodule_search_locations = own_folders
            return spec
        if not os.path.exists(own):
            raise ModuleNotFoundError(
                "No module named %r in this commit, though your checkout has one. If it is"
                " generated, have `worktree.setup` make it." % name,
                name=name,
            )
        return util.spec_from_file_location(
            name, own, submodule_search_locations=[os.path.dirname(own)] if folders else None
        )


def install(settings):
    _settings.update(settings)
    checkouts = _settings["checkouts"] = sorted(settings["checkouts"], key=len, reverse=True)
    hosted = [os.path.join(checkout, ".tenon", "local") for checkout in checkouts]
    _settings["homes"] = [os.path.dirname(settings["worktree"])] + hosted
    for prefix in map(os.path.realpath, {sys.prefix, sys.base_prefix}):
        if not any(_inside(checkout, prefix) for checkout in checkouts):
            _settings["shared"].append(prefix)
