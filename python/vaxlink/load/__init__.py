"""Read registers or aggregate counts, as people have them, into the schema `raw`."""

from vaxlink.load.loader import FORMAT_VERSION, LoadSummary, load_input
from vaxlink.load.options import LoadOptions
from vaxlink.load.sources import input_files
from vaxlink.load.tables import LoadedFile

__all__ = [
    "FORMAT_VERSION",
    "LoadOptions",
    "LoadSummary",
    "LoadedFile",
    "input_files",
    "load_input",
]
