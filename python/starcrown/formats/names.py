"""What formats are called, and what a file's name says of its format."""

from pathlib import PurePath

from .._input.arguments import check_choice

WRITABLE = ("pace", "dimacs", "metis", "mtx", "edgelist", "csv", "tsv")
READABLE = (
    *WRITABLE,
    *("konect", "matrix", "incidence", "adjlist", "edgearray", "sif", "sets"),
    *("phylip", "triangle", "mwvc", "parquet", "arrow", "npy"),
    *("graphml", "gml", "pajek", "graph6", "gexf", "dot", "json", "tgf", "gdf", "lgl", "dl"),
)

_ALIASES = {
    "edges": "edgelist",
    "feather": "arrow",
    "gr": "pace",
    "graphviz": "dot",
    "gv": "dot",
    "matrixmarket": "mtx",
    "mm": "mtx",
    "nodelink": "json",
    "snap": "edgelist",
    "sparse6": "graph6",
    "ucinet": "dl",
}
_SUFFIXES = {
    "pace": ".gr .hgr .pace",
    "dimacs": ".clq .col .mis .dimacs",
    "metis": ".graph .metis",
    "mtx": ".mtx .mm",
    "edgelist": ".edges .edgelist .el .txt",
    "csv": ".csv",
    "tsv": ".tsv .tab",
    "graphml": ".graphml",
    "gml": ".gml",
    "pajek": ".net .paj",
    "graph6": ".g6 .s6",
    "adjlist": ".adjlist .adj",
    "sif": ".sif",
    "gexf": ".gexf",
    "dot": ".dot .gv",
    "json": ".json .cyjs",
    "tgf": ".tgf",
    "gdf": ".gdf",
    "lgl": ".lgl",
    "dl": ".dl",
}
_PACKED = (".gz", ".bz2", ".xz", ".zst", ".zip")


def check_format(format: object, choices: tuple[str, ...]) -> str:
    """The usual name of `format`, which must be one of `choices`."""
    if isinstance(format, str):
        plain = "".join(filter(str.isalnum, format.lower()))
        if (name := _ALIASES.get(plain, plain)) in choices:
            return name
    check_choice("format", format, choices)
    return str(format)


def unpacked_name(name: str) -> str:
    return next((name[: -len(end)] for end in _PACKED if name.lower().endswith(end)), name)


def suffix_of(name: str) -> str:
    """The last suffix of a file's name that is not one of compression, in lower case."""
    return PurePath(unpacked_name(name).lower()).suffix


def format_of(name: str) -> str | None:
    suffix = suffix_of(name)
    return next((format for format, known in _SUFFIXES.items() if suffix in known.split()), None)
