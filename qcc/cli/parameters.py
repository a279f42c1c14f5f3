"""The options that several commands share."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

from qcc import options
from qcc.report import machine

Command = TypeVar("Command", bound=Callable[..., Any])


def _pairs(values: tuple[str, ...], form: str) -> list[tuple[str, str]]:
    # Under the C locale, Greek letters arrive undecoded.
    values = tuple(os.fsencode(value).decode(errors="replace") for value in values)
    pairs = [value.partition("=") for value in values]
    for value, (name, _, given) in zip(values, pairs):
        if not name.strip() or not given.strip():
            raise click.BadParameter(f"{value!r} is not of the form {form}")
    return [(name.strip(), given.strip()) for name, _, given in pairs]


def _inputs(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    pairs = _pairs(values, "NAME=VALUE")
    if len(dict(pairs)) < len(set(pairs)):
        raise click.BadParameter("one name is given two values")
    return dict(pairs)


def number(text: str | float) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise click.BadParameter(f"{text!r} is not a number")
    return value


def limits(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[tuple[str, float]]:
    return [(key, number(given)) for key, given in _pairs(values, "KEY=N")]


def percentage(_: click.Context, __: click.Parameter, value: str | None) -> float | None:
    share = None if value is None else number(value.removesuffix("%"))
    if share is not None and share < 0:
        raise click.BadParameter("it cannot be negative")
    return share


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


FILE = click.Path(allow_dash=True, readable=False)
source = click.argument("file", default="-", type=FILE)
epsilon = click.option(
    "-e",
    "--epsilon",
    type=float,
    default=1e-6,
    metavar="EPS",
    help="Error of the whole program, in diamond norm.  [default: 1e-6]",
)
quiet = click.option("-q", "--quiet", is_flag=True, help="Print no summary and no progress bar. Warnings remain.")
generic = click.option(
    "--generic", is_flag=True, help="Price each float or angle `input` that has no --param as an unrelated angle."
)
outputs = together(
    click.option(
        "-o", "--output", default="-", type=FILE, metavar="OUT", help="Write the program here, not to standard output."
    ),
    click.option("--report", type=FILE, metavar="JSON", help="Write the report here."),
)
reading = together(
    click.option(
        "--param",
        "params",
        multiple=True,
        callback=_inputs,
        metavar="NAME=VALUE",
        help="The value of an `input`, such as theta=pi/8. Repeatable.",
    ),
    click.option(
        "-I",
        "--include",
        "include_dirs",
        multiple=True,
        type=click.Path(file_okay=False),
        metavar="DIR",
        help="Also look here for included files. Repeatable.",
    ),
)
hardware = together(
    click.option(
        "--error-rate",
        type=float,
        default=machine.ERROR_RATE,
        show_default=True,
        metavar="P",
        help="Of each physical gate, measurement and idle step.",
    ),
    click.option(
        "--failure-budget",
        type=float,
        default=machine.FAILURE_BUDGET,
        show_default=True,
        metavar="P",
        help="The chance that faults of the machine may spoil a run. It comes on top of -e.",
    ),
)
planning = together(
    click.option(
        "--no-optimize",
        "optimize",
        is_flag=True,
        flag_value=False,
        default=True,
        help="No merging, resynthesis, batching or temporary ANDs.",
    ),
    click.option(
        "--loop-bound",
        type=int,
        default=100,
        show_default=True,
        metavar="N",
        help="Turns to budget for each run-time loop.",
    ),
    click.option(
        "--factory-tiles",
        type=int,
        default=options.FACTORY_TILES,
        show_default=True,
        metavar="F",
        help="Tiles of the T factories, for the volume. Use 110 at a physical error rate of 1e-4.",
    ),
    reading,
)
shaping = together(
    epsilon,
    click.option("--flat", is_flag=True, help="Write the flat form, which Qiskit loads."),
    click.option(
        "--basis",
        type=click.Choice(options.BASES),
        default="htcx",
        show_default=True,
        help="The gates of the output. Give other tools clifford+t: they count each S of htcx as two T gates.",
    ),
    click.option(
        "--max-ancillas", type=int, metavar="N", help="Use at most this many extra qubits. 0 gives plain Ross-Selinger."
    ),
    click.option(
        "--minimize",
        type=click.Choice(options.OBJECTIVES),
        default="t",
        show_default=True,
        help="What to keep low: the T count, the volume on a surface code, or the T depth.",
    ),
    click.option(
        "--method",
        type=click.Choice(options.METHODS),
        default="auto",
        show_default=True,
        help="Send every angle one way.",
    ),
    click.option(
        "--rounding",
        type=click.Choice(options.ROUNDINGS),
        help="How a table rounds. With nearest, mixed words toss no coin either.  [default: the cheaper]",
    ),
    click.option("--base", type=int, metavar="B", help="Use a table, with digits up to B/2."),
    click.option(
        "--t-max",
        type=int,
        metavar="CALLS",
        help="Cut a run off after this many calls to the bank or retries of mixed words. "
        "It does not limit T gates: for that, see count --max.",
    ),
    click.option(
        "--catalysts",
        type=click.Choice(options.CATALYSTS),
        default="auto",
        show_default=True,
        help="How to prepare the catalysts of angles pi/2^j.",
    ),
    planning,
)
