"""Gives a file's columns their roles, by one rule for every kind.

A kind is a table of roles. The user's options come first. Each role that is left takes the columns
that pass the surest of its tests. One candidate is taken, and two that disagree are refused.
"""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from api_schemas.datasets import Choice, RoleOffered
from bluecrab.readers.errors import NothingToRead, UnreadableFile, listed, quoted
from bluecrab.readers.frame import Column, Frame

NONE = "none"

Test = str | Callable[[Column], object]  # a pattern for all the words of a header, or a function
Proposal = Mapping[Column, str]

_PAIR = re.compile(r"\s*([^=]+?)\s*=\s*([^=,;]*?)\s*(?:[,;]|$)")
_MOST_CHOICES = 50


def same_cells(frame: Frame, columns: list[Column]) -> Column | None:
    """The first of the columns, if they are copies of one another."""
    return columns[0] if all((c.cells == columns[0].cells).all() for c in columns) else None


@dataclass(frozen=True)
class Role:
    """One thing that a column can be."""

    name: str
    about: str
    """Completes the words "a column of ..."."""
    tests: Sequence[Test] = ()
    """The surest comes first. That is how meaning settles it, as a landing date over a report's."""
    takes: Literal["one", "several", "any"] = "one"
    """If the user names columns, a role of `several` has just those. One of `any` finds more."""
    option: str | None = None
    """An option, besides `columns`, that names its column."""
    settle: Callable[[Frame, list[Column]], Column | None] = same_cells
    """The candidate to take if they all say the same, or else None."""

    def fitting(self, columns: Sequence[Column]) -> list[Column]:
        """Those that pass the surest test that any passes. A column that is empty comes last."""
        for pool in ([column for column in columns if column.sample()], columns):
            for test in self.tests:
                passes = (lambda c, p=test: c.is_just(p)) if isinstance(test, str) else test
                if found := list(filter(passes, pool if self.takes == "one" else columns)):
                    return found
        return []


def give_roles(frame: Frame, roles: Sequence[Role], *, only: Sequence[str] = ()) -> None:
    """Set the role of each column that has one.

    `only` names the roles to give now, if they are needed to reshape the table first.
    """
    frame.roles = [
        RoleOffered(name=role.name, holds=role.about, takes_several=role.takes != "one")
        for role in roles
    ]
    refused = _follow_options(frame, roles, is_last=not only)
    for role in roles:
        if len(given := frame.all(role.name)) > 1 and role.takes == "one":
            raise UnreadableFile(f"Only one column can be {role.name}, not {listed(given)}.")
        if (only and role.name not in only) or role.name in refused:
            continue
        found = [] if given and role.takes != "any" else role.fitting(frame.unused())
        if found[1:] and role.takes == "one":
            if not (taken := role.settle(frame, found)):
                raise rivals(frame, role.name, found, role.option)
            found = [taken]
        for column in found:
            column.role = role.name


def need(frame: Frame, name: str, option: str | None = None, otherwise: str = "") -> list[Column]:
    """The columns of a role that the kind cannot do without. `otherwise` is more advice."""
    if found := frame.all(name):
        return found
    message = (
        f"{frame.heading} has no column of {_about(frame, name)}. {frame.found()} Name one with "
        f"{f'{option}, or with ' if option else ''}columns and the role {name}. {otherwise}"
    )
    proposals = [{column: name} for column in frame.unused() if column.sample()]
    raise NothingToRead(message.strip(), ask(frame, message, proposals).choices)


def rivals(frame: Frame, name: str, columns: list[Column], option: str | None) -> UnreadableFile:
    """The refusal of a file in which several columns could have one role."""
    return ask(
        frame,
        f"{frame.heading} has more than one column of {_about(frame, name)}, and they differ: "
        f"{listed(columns)}. Choose one with {f'{option} or ' if option else ''}columns, as in "
        f"{example(frame, {columns[0]: columns[0].role or name})}.",
        [{column: column.role or name} for column in columns],
    )


def ask(frame: Frame, message: str, proposals: Iterable[Proposal]) -> UnreadableFile:
    """A refusal whose choices are values of `columns`. Each keeps what the user has said so far."""
    error, said = UnreadableFile(message), dict(_pairs(frame.options.columns))
    for proposal, _ in zip(proposals, range(_MOST_CHOICES), strict=False):
        label = ", ".join(f"{column.header.text}: {role}" for column, role in proposal.items())
        both = said | {frame.name_of(column): role for column, role in proposal.items()}
        error.choices.append(Choice(label=label, options={"columns": json.dumps(both)}))
    return error


def example(frame: Frame, proposal: Proposal) -> str:
    """A value of the option `columns`, as a message shows it."""
    return '"' + ",".join(f"{frame.name_of(c)}={role}" for c, role in proposal.items()) + '"'


def _about(frame: Frame, name: str) -> str:
    return next(role.holds for role in frame.roles if role.name == name)


def _follow_options(frame: Frame, roles: Sequence[Role], *, is_last: bool) -> set[str]:
    """Give the roles that the user asks for. Returns those that are to have no column."""
    names, refused = [*(role.name for role in roles), NONE], set()
    for option in dict.fromkeys(role.option for role in roles if role.option):
        column = frame.chosen(option) if is_last else frame.named(getattr(frame.options, option))
        if column and not column.is_given:
            own = [role for role in roles if role.option == option]
            column.give(next((role for role in own if role.fitting([column])), own[0]).name)
    for name, role in _pairs(frame.options.columns):
        if name in names and not (role.lower() in names and frame.named(name)):
            name, role = role, name  # written as the field analyses' own `columns` are
        if role.lower() not in names:
            message = f"columns gives {quoted(name)} the role {quoted(role)}. The roles are "
            raise UnreadableFile(f"{message}{', '.join(names)}.")
        if column := frame.named(name):
            column.give(role.lower())
        elif name == NONE:
            refused.add(role)
        elif is_last:
            message = f"columns names {quoted(name)}, which is not one column of the file."
            raise UnreadableFile(f"{message} {frame.found()} Give its header, or its number.")
    return refused


def _pairs(option: str | None) -> list[tuple[str, str]]:
    """From a JSON object, or from text such as `Landed=date,Quota=none`."""
    text = (option or "").strip()
    try:
        pairs = json.loads(text).items() if text.startswith("{") else _PAIR.findall(text)
    except (ValueError, RecursionError):
        pairs = []
    if text.strip("{ }") and (not pairs or (text[0] != "{" and _PAIR.sub("", text))):
        raise UnreadableFile(
            f'columns is {quoted(text)}. It must give columns their roles, as in "Landed=date,'
            'Quota=none", or as a JSON object.'
        )
    return [(name, NONE if role in (None, "", "null") else str(role)) for name, role in pairs]
