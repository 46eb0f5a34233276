"""The commands that run, check and print specs."""

import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.files import check_not_read, is_stream, write_output, write_whole

if TYPE_CHECKING:
    from proxikit.spec import Run

SpecFile = Annotated[Path, typer.Argument(metavar="SPEC", help="A YAML spec.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The result folder. Default: results/NAME.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="STEP.ARG=VALUE", help="Replace a value. May be repeated."),
]
ExitZero = Annotated[
    bool,
    typer.Option("--exit-zero", help="Exit with 0 after a miss, so that only a failure does not."),
]
Force = Annotated[
    bool,
    typer.Option("--force", help="Replace files that are yours or edited, but never an input."),
]
_MOST_LISTED = 20


def _overrides(settings: list[str] | None) -> dict[str, Any]:
    from proxikit.spec._overrides import parse_assignment

    return dict(map(parse_assignment, settings or []))


def _saved_as(out: Path | None) -> Path | None:
    """Return the file that a text is bound for. What is printed may be saved anywhere."""
    return None if out is None or is_stream(out) else out


def run(
    path: SpecFile,
    out: Out = None,
    settings: Settings = None,
    exit_zero: ExitZero = False,
    force: Force = False,
) -> None:
    """Run a spec, and write its tables, figures and report."""
    from proxikit import spec
    from proxikit._cli._head_start import head_start

    overrides = _overrides(settings)
    with head_start(path, overrides):
        outcome = spec.run(path, out, overrides=overrides, force=force)
    for warning in outcome.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    for sentence in outcome.findings:
        print(sentence)
    _print_verdicts(outcome)
    print(f"Report: {outcome.report.absolute()}")
    raise typer.Exit(0 if outcome.passed or exit_zero else 1)


def _print_verdicts(outcome: "Run") -> None:
    for verdict in outcome.expectations:
        if not verdict.met:
            name = f"{verdict.label} ({verdict.value})" if verdict.label else verdict.value
            print(f"missed: {name} should be {verdict.expected}, but {verdict.miss}.")
    if outcome.expectations:
        met = sum(verdict.met for verdict in outcome.expectations)
        print(f"{met} of {len(outcome.expectations)} expectations met.")
    if outcome.summary is not None:
        faulty = outcome.summary[outcome.summary["status"] != "ok"]
        for name, row in faulty.head(_MOST_LISTED).iterrows():
            print(f"{row['status']}: combination {name}: {row['error']}")
        print(
            f"{len(outcome.summary) - len(faulty)} of {len(outcome.summary)} combinations passed."
        )


def check(path: SpecFile, settings: Settings = None) -> None:
    """Check a spec and its data files without running it."""
    from proxikit import spec

    spec.check(path, overrides=_overrides(settings))
    print(f"{path} is valid.")


def batch(
    path: SpecFile,
    part: Annotated[
        str,
        typer.Argument(help="I/N for the I-th of N batches, or 'shared' for the steps run once."),
    ],
    out: Out = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Run part of a sweep. A later `run` to the same folder gathers the parts."""
    from proxikit.spec._run import run_part

    numbers = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", part)
    if part != "shared" and not (numbers and 1 <= int(numbers[1]) <= int(numbers[2])):
        raise ProxikitError(f"the part must be 'shared' or I/N with I from 1 to N, not {part!r}.")
    which = numbers and (int(numbers[1]) - 1, int(numbers[2]))
    run_part(path, out, _overrides(settings), which, force)
    print(f"Part {part} of {path} is done.")


def index(
    folders: Annotated[list[Path], typer.Argument(help="Result folders.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The page to write.")],
    junit: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A parity check, named as its folder. May be repeated."),
    ] = None,
    exit_zero: ExitZero = False,
    force: Force = False,
) -> None:
    """Write an overview of result folders, a page per source, and list what was missed."""
    from proxikit.spec._index import write_index

    problems = write_index(folders, junit or [], out, force=force)
    for problem in problems:
        print(problem)
    raise typer.Exit(1 if problems and not exit_zero else 0)


def new(
    template: Annotated[str, typer.Argument(help="cosa, kmed, stops, hclust or pursuit.")],
    data: Annotated[Path, typer.Option(metavar="FILE", help="Your table or distance matrix.")],
    labels: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN|FILE",
            help="Known classes, or a sample sheet. Compared with the groups, never clustered on.",
        ),
    ] = None,
    transpose: Annotated[
        bool, typer.Option("--transpose", help="The objects are the file's columns.")
    ] = False,
    read: Annotated[
        list[str] | None,
        typer.Option(metavar='"KEY: VALUE"', help="A key for reading the data. May be repeated."),
    ] = None,
    read_labels: Annotated[
        list[str] | None,
        typer.Option(metavar='"KEY: VALUE"', help="The same for the sample sheet."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write it to this new file, with paths relative to it."),
    ] = None,
    classes: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN",
            help="A column of classes in the sample sheet. May be repeated. Default: those found.",
        ),
    ] = None,
    force: Force = False,
) -> None:
    """Print a commented starter spec for your own file."""
    from proxikit._cli._starter import starter_spec

    if out is not None:
        check_not_read(out, [Path(name).expanduser() for name in (data, labels) if name])
        # A spec is the user's from the start, so it carries no checksum.
        if not force and out.exists() and not is_stream(out):
            raise ProxikitError(
                f"{out} exists, and is left alone. Name another file, or add --force to replace it."
            )
    saved = _saved_as(out)
    text = starter_spec(
        template,
        data,
        labels=labels,
        classes=classes or (),
        transpose=transpose,
        given=read or (),
        given_for_labels=read_labels or (),
        out=saved,
    )
    if out is None:
        print(text, end="")
        return
    write_whole(out, text)
    if saved == out:
        print(f"Wrote {out}. Run it with `proxikit run`.")


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")],
) -> None:
    """Set up a Snakemake workflow and CI jobs over a project's specs. Overwrites nothing."""
    from proxikit._cli._project import set_up

    print("\n".join(set_up(folder)))


def export_py(
    path: SpecFile,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write it here, with paths relative to this file."),
    ] = None,
    force: Force = False,
) -> None:
    """Print a spec as a Python script that gives the same numbers."""
    from proxikit import spec
    from proxikit.spec._data import files_read
    from proxikit.spec._load import load

    script = spec.export_py(path, _saved_as(out))
    if out is None:
        print(script, end="")
    else:
        write_output(out, script, force=force, inputs=files_read(load(path)))


def examples(name: Annotated[str | None, typer.Argument(help="The one to print.")] = None) -> None:
    """List the papers' specs, or print one."""
    from proxikit._cli._project import shipped

    folder = shipped("specs", "_examples")
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.yaml"))}
    if name is None:
        import yaml

        for stem, text in texts.items():
            print(f"{stem:24} {yaml.load(text, yaml.BaseLoader).get('title', '')}")
    elif (stem := name.removesuffix(".yaml")) in texts:
        print(texts[stem], end="")
    else:
        raise ProxikitError(f"there is no example {name!r}. {suggestion(stem, texts)}")


def schema() -> None:
    """Print the JSON Schema of specs, for completion in editors."""
    from proxikit import spec

    print(json.dumps(spec.schema(), indent=2))
