"""Python loads this at its start, because Tenon puts this folder on PYTHONPATH."""
import os
import sys


def _start():
    from importlib import machinery, util

    import tenon_imports

    tenon_imports.redirect()

    # This module hides the system's or the project's own, which must still run.
    here = os.path.dirname(os.path.abspath(__file__))
    places = [os.path.abspath(entry) for entry in sys.path]
    later = [place for place in places[places.index(here):] if place != here]
    spec = machinery.PathFinder.find_spec("sitecustomize", later)
    if spec and spec.loader:
        spec.loader.exec_module(util.module_from_spec(spec))


if sys.version_info >= (3, 5):
    _start()
