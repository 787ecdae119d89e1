"""Writes the reference from the docstrings and from `--help`: `python scripts/reference.py`.

With `--check` it writes nothing, and fails if a page is out of date.
"""

import argparse
import ast
import inspect
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import starcrown as sc
from starcrown.cli import build_parser

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
NOTICE = "<!-- scripts/reference.py writes this page from {}. Edit those, and run it. -->"
FIRST = ["solve", "kernelize", "Solution", "Kernel", "Graph"]
"""Most readers come for these. The other names follow in the order of the alphabet."""

API_OPENING = """\
# Python reference

[The guide](../guide/start.md) shows these at work, and [the glossary](glossary.md) explains the
terms. The examples begin with:

```python
>>> from starcrown import *
```"""

CLI_OPENING = """\
# Command line

`starcrown` and `python -m starcrown` are the same, and `starcrown --version` prints the version.
[Scripting](scripting.md) has the streams, the JSON keys and the exit statuses, and
[the recipes](../guide/recipes.md) have examples."""


def escaped(text: str) -> str:
    """On one line, with what Markdown would take for a tag made plain."""
    parts = " ".join(text.split()).split("`")
    parts[::2] = [part.replace("<", "&lt;").replace("*", r"\*") for part in parts[::2]]
    return "`".join(parts)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (" | ".join(escaped(cell).replace("|", r"\|") for cell in row) for row in rows)
    rule = "|---" * len(header) + "|"
    return "\n".join([f"| {' | '.join(header)} |", rule, *(f"| {line} |" for line in lines)])


def link(heading: str, text: str) -> str:
    return f"[{text}](#{re.sub(r'[^a-z0-9_ -]', '', heading.lower()).replace(' ', '-')})"


def required(doc: str | None, name: str) -> str:
    if not doc:
        sys.exit(f"{name} has no docstring")
    return inspect.cleandoc(doc)


def paragraphs(doc: str) -> Iterator[str]:
    for part in doc.split("\n\n"):
        title, _, body = part.partition(":\n")
        if title in ("Args", "Attributes"):
            entries = re.findall(r"^    (\w[\w, ]*): (.*(?:\n {8}.*)*)", body, re.MULTILINE)
            rows = [(re.sub(r"\w+", r"`\g<0>`", names), text) for names, text in entries]
            yield table(["argument" if title == "Args" else "attribute", "meaning"], rows)
        elif part.startswith(">>> "):
            yield f"```python\n{part}\n```"
        else:
            yield part


def signature(name: str, function: Any) -> str:
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self" and not each.name.startswith("_")
    ]
    return f"`{name}{inspect.Signature(parameters)}`"


def fields(cls: type) -> Iterator[tuple[str, str | None]]:
    """Python drops the string below a field, so it is read from the source."""
    (definition,) = ast.parse(inspect.getsource(cls)).body
    assert isinstance(definition, ast.ClassDef)
    for line, below in pairwise([*definition.body, None]):
        if isinstance(line, ast.AnnAssign):
            is_text = isinstance(below, ast.Expr)
            yield ast.unparse(line.target), ast.literal_eval(below.value) if is_text else None


def function_section(heading: str, name: str, function: Any) -> Iterator[str]:
    yield heading
    yield signature(name, function)
    yield from paragraphs(required(function.__doc__, name))


def class_section(name: str, cls: type) -> Iterator[str]:
    yield f"## class {name}"
    doc = required(cls.__doc__, name)
    if "Made by" not in doc and not issubclass(cls, tuple):
        yield signature(name, cls)
    yield from paragraphs(doc)
    members = {key: getattr(cls, key) for key in vars(cls) if not key.startswith("_")}
    properties = (
        (key, member.__doc__)
        for key, member in members.items()
        if isinstance(member, property | cached_property)
    )
    if rows := [
        (f"`{key}`", required(text, f"{name}.{key}"))
        for key, text in [*fields(cls), *properties]
        if not key.startswith("_")
    ]:
        yield table(["attribute", "meaning"], rows)
    for key, member in members.items():
        if inspect.isfunction(member) or inspect.ismethod(member):
            yield from function_section(f"### {name}.{key}", key, member)


def python_page() -> Iterator[str]:
    names = FIRST + sorted(set(sc.__all__) - {*FIRST, "__version__"})
    public = {name: getattr(sc, name) for name in names}
    functions = {name: each for name, each in public.items() if inspect.isfunction(each)}
    classes = {name: each for name, each in public.items() if name not in functions}
    errors = {name: each for name, each in classes.items() if issubclass(each, Exception)}
    classes = {name: each for name, each in classes.items() if name not in errors}

    yield NOTICE.format("the docstrings")
    yield API_OPENING
    headings = {name: name for name in functions} | {name: f"class {name}" for name in classes}
    rows = [
        (link(heading, f"`{name}`"), required(public[name].__doc__, name).split("\n\n")[0])
        for name, heading in headings.items()
    ]
    yield table(["name", "in short"], [*rows, (link("errors", "errors"), "What can be raised.")])
    for name, function in functions.items():
        yield from function_section(f"## {name}", name, function)
    for name, cls in classes.items():
        yield from class_section(name, cls)
    yield "## Errors"
    bases = {name: [f"`{base.__name__}`" for base in cls.__bases__] for name, cls in errors.items()}
    yield table(
        ["class", "derives from", "meaning"],
        [(f"`{n}`", ", ".join(bases[n]), required(errors[n].__doc__, n)) for n in errors],
    )


def option_rows(actions: Iterable[argparse.Action]) -> Iterator[tuple[str, str]]:
    """Not from `format_help`, whose layout changes with the version of Python."""
    for action in actions:
        if action.dest == "help" or action.help == argparse.SUPPRESS:
            continue
        value = action.metavar or "|".join(map(str, action.choices or [action.dest.upper()]))
        value = {0: "", "?": f"[{value}]"}.get(action.nargs, value)
        forms = (f"{flag} {value}".strip() for flag in action.option_strings or [""])
        text = required(action.help, action.dest).replace("%%", "%") % vars(action)
        text = re.sub(r"(?<![\w'])(?:--[a-z][a-z-]*|-[a-z])\b(?![\w'-])", r"`\g<0>`", text)
        yield ", ".join(f"`{form}`" for form in forms), text


def groups_of(parser: argparse.ArgumentParser) -> list[tuple[str, str]]:
    """The title and the table of each group of options. The first has no title."""
    positional, plain, *titled = parser._action_groups
    groups = [("", positional._group_actions + plain._group_actions)]
    groups += [(str(group.title), group._group_actions) for group in titled]
    return [
        (title[:1].upper() + title[1:], table(["argument", "meaning"], rows))
        for title, actions in groups
        if (rows := list(option_rows(actions)))
    ]


def command_page() -> Iterator[str]:
    (commands,) = (each for each in build_parser()._actions if each.metavar == "COMMAND")
    summaries = {each.dest: each.help for each in commands._choices_actions}
    names = sorted(summaries, key=lambda name: name != "solve")
    groups = {name: groups_of(commands.choices[name]) for name in names}
    uses = Counter(group for name in names for group in groups[name])

    yield NOTICE.format("the texts of each command's help")
    yield CLI_OPENING
    yield table(["command", "does"], [(link(name, f"`{name}`"), summaries[name]) for name in names])
    for name in names:
        yield f"## {name}"
        yield commands.choices[name].description
        for title, text in groups[name]:
            if uses[title, text] == 1:
                yield from [f"{title}:", text] if title else [text]
        shared = (group[0] for group in groups[name] if uses[group] > 1)
        yield f"It takes the options for {'; '.join(link(each, each.lower()) for each in shared)}."
    yield "## Shared options"
    for (title, text), count in uses.items():
        if count > 1:
            yield from [f"### {title}", text]


if __name__ == "__main__":
    for path, parts in [(FOLDER / "api.md", python_page()), (FOLDER / "cli.md", command_page())]:
        page = "\n\n".join(parts) + "\n"
        if sys.argv[1:] != ["--check"]:
            path.write_text(page, encoding="utf-8", newline="\n")
        elif path.read_text(encoding="utf-8") != page:
            sys.exit(f"{path} is out of date: run scripts/reference.py")
