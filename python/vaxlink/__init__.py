"""Incidence by vaccination status and vaccine protection from linked registers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from vaxlink.errors import GateError, InputError, VaxlinkError

if TYPE_CHECKING:
    from vaxlink.loading import load_files
    from vaxlink.open_data import export
    from vaxlink.pipeline import run
    from vaxlink.published import PublishedRun, open_run
    from vaxlink.simulation import simulate

__all__ = [
    "GateError",
    "InputError",
    "PublishedRun",
    "VaxlinkError",
    "export",
    "load_files",
    "open_run",
    "run",
    "simulate",
]

# Imported on first use, so that `vaxlink --help` does not wait for statsmodels.
_MODULES = {
    "PublishedRun": "published",
    "export": "open_data",
    "load_files": "loading",
    "open_run": "published",
    "run": "pipeline",
    "simulate": "simulation",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'vaxlink' has no attribute '{name}'")
    return getattr(import_module(f"vaxlink.{_MODULES[name]}"), name)
