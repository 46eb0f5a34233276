"""The commands `from-r`, `parity` and `export-r`."""

from pathlib import Path
from typing import Annotated

import typer

from proxikit._base.errors import ProxikitError
from proxikit._base.files import check_output, write_output
from proxikit._cli._commands import Force, SpecFile


def from_r(
    script: Annotated[
        Path, typer.Argument(metavar="SCRIPT", help="An R script, or an .Rmd or .qmd file.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the port.")],
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="[-- ARGS]", help="Passed on to the script.")
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", min=0, help="Stop R after this time.")
    ] = None,
    force: Force = False,
) -> None:
    """Execute an R script, and port it to a checked Python analysis.

    The script is executed once, as Rscript would run it, with all your permissions: port only
    scripts that you trust. Its calls of functions that proxikit has become a spec and a Python
    script, which are then checked against the script's own results. Exits with 1 on a difference,
    or if there is nothing to port, and with 3 if one of its methods could not be ported.
    """
    from proxikit._r.porting.run import port_script

    report = port_script(script, out, arguments or (), timeout, force=force)
    if report.comparison is not None:
        typer.echo(f"\n{report.comparison}")
    for message in report.messages:
        typer.echo("".join(filter(str.isprintable, message)))
    if report.comparison is None:
        typer.echo(f"FAILED: {script} makes no call that proxikit can port, so nothing is written.")
        raise typer.Exit(1)
    typer.echo(f"The port is in {out}. Its README.md says what became of each line.")
    raise typer.Exit(report.comparison.status)


def parity(
    spec: SpecFile,
    record: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Store R's answers in this folder.")
    ] = None,
    reference: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Compare with a recording. Needs no R.")
    ] = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the verdicts as JUnit XML.")
    ] = None,
    force: Force = False,
) -> None:
    """Compare a spec's results with R's, field by field.

    Exits with 1 on a difference, and with 3 if R could not confirm one of its own methods.
    """
    from proxikit._r import verdicts
    from proxikit._r.parity import run

    if record is not None and reference is not None:
        raise ProxikitError("--record runs R and --reference does not. Give only one of them.")
    inputs = _files_read(spec, record or reference)
    if junit is not None:
        check_output(junit, force=force, inputs=inputs)
    if reference is None:
        comparison = run.compare_with_r(spec, record, force=force)
    else:
        comparison = run.compare_with_recording(spec, reference)
    typer.echo(comparison)
    if junit is not None:
        write_output(junit, verdicts.junit([comparison]), force=force, inputs=inputs)
    raise typer.Exit(comparison.status)


def export_r(
    spec: SpecFile,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the script to this file instead.")
    ] = None,
    force: Force = False,
) -> None:
    """Print a spec as a standalone R script that calls the original packages."""
    from proxikit._r.parity.run import export

    if out is None:
        typer.echo(export(spec), nl=False)
    else:
        check_output(out, force=force, inputs=(inputs := _files_read(spec)))
        write_output(out, export(spec), force=force, inputs=inputs)


def _files_read(spec: Path, recording: Path | None = None) -> list[Path]:
    from proxikit._r.parity.recording import ABOUT, OUTPUTS
    from proxikit.spec._data import files_read
    from proxikit.spec._load import load

    recorded = [recording / ABOUT, recording / OUTPUTS] if recording else []
    return [*files_read(load(spec)), *recorded]
