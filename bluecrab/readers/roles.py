"""Gives a file's columns their roles, by one rule for every kind.

A kind is a table of roles. The user's options come first. Each role that is left takes the columns
that pass the surest of its tests. One candidate is taken, and two that disagree are refused.
"""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice, product
from operator import methodcaller
from typing import Literal

from api_schemas.datasets import Choice, Question, RoleOffered
from bluecrab.readers.errors import NothingToRead, UnreadableFile, listed, quoted
from bluecrab.readers.frame import Column, Frame

Test = str | Callable[[Column], object]  # a pattern for all the words of a header, or a function
Settle = Callable[[Frame, list[Column]], Column | None]

_PAIR = re.compile(r"\s*([^=]+?)\s*=\s*([^=,;]*?)\s*(?:[,;]|$)")
_MOST_CHOICES = 50


def same_cells(frame: Frame, columns: list[Column]) -> Column | None:
    """The first of the columns, if they are copies of one another."""
    return columns[0] if all((c.cells == columns[0].cells).all() for c in columns) else None


class Role:
    """One thing that a column can be. `holds` completes the words "a column of ...".

    The surest test comes first. That is how meaning settles it, as a landing date over a report's.
    `option` is one besides `columns` that names its column. If the user names columns, a role that
    `takes` several has just those, and one that takes any finds more. `settle` gives the candidate
    to take if they all say the same.
    """

    def __init__(
        self,
        name: str,
        holds: str,
        *tests: Test,
        option: str | None = None,
        takes: Literal["one", "several", "any"] = "one",
        settle: Settle = same_cells,
    ) -> None:
        self.name, self.holds, self.tests = name, holds, tests
        self.option, self.takes, self.settle = option, takes, settle

    def fitting(self, columns: list[Column]) -> list[Column]:
        """Those that pass the surest test that any passes. A column that is empty comes last."""
        filled = [column for column in columns if column.sample or self.takes != "one"]
        for pool, test in product((filled, [c for c in columns if not c.sample]), self.tests):
            passes = methodcaller("is_just", test) if isinstance(test, str) else test
            if found := list(filter(passes, pool)):
                return found
        return []


def give_roles(frame: Frame, roles: Sequence[Role], until: str | None = None) -> None:
    """Set the role of each column that has one, in the order of the table.

    `until` names a role to stop after, so that the table can be reshaped. The next call goes on.
    """
    frame.how.roles = [
        RoleOffered(name=role.name, holds=role.holds, takes_several=role.takes != "one")
        for role in roles
    ]
    frame.roles = {role.name: role for role in roles}
    unwanted = _follow_options(frame, roles, is_last=until is None)
    for role in roles[frame.roles_tried :]:
        frame.roles_tried += 1
        if len(given := frame.all(role.name)) > 1 and role.takes == "one":
            raise UnreadableFile(f"Only one column can be {role.name}, not {listed(given)}.")
        is_settled = role.name in unwanted or (given and role.takes != "any")
        found = [] if is_settled else role.fitting(frame.all(None))
        if found[1:] and role.takes == "one":
            if not (taken := role.settle(replace(frame, warnings=[]), found)):
                raise rivals(frame, role.name, found)
            found = [taken]
        for column in found:
            column.role = role.name
        if role.name == until:
            return


def need(frame: Frame, name: str, otherwise: str = "", question: str = "") -> list[Column]:
    """The columns of a role that the kind cannot do without.

    `otherwise` is more advice. `question` asks for the option of the role's name, where that can
    stand in for a column.
    """
    if found := frame.all(name):
        return found
    message = f"{frame.heading} has no column of {frame.roles[name].holds}. {frame.found()} "
    message += f"Name one with {_options(frame, name)} and the role {name}. {otherwise}"
    proposals = [{column: name} for column in frame.all(None) if column.sample]
    # A sheet that has its figures, and only does not say whose they are, is the sheet to read.
    error = UnreadableFile if name in ("fleet", "source") else NothingToRead
    asked = Question(text=question, option=name) if question else _which_column(frame, name)
    raise error(message.strip(), ask(frame, message, proposals).choices, asked)


def rivals(frame: Frame, name: str, columns: list[Column]) -> UnreadableFile:
    """The refusal of a file in which several columns could have one role."""
    message = f"{frame.heading} has more than one column of {frame.roles[name].holds}, and they "
    message += f"differ: {listed(columns)}. Choose one with {_options(frame, name)}"
    refusal = ask(frame, message, [{column: column.role or name} for column in columns])
    refusal.question = _which_column(frame, name)
    return refusal


def _which_column(frame: Frame, name: str) -> Question:
    return Question(text=f"Which is the column of {frame.roles[name].holds}?", option="columns")


def ask(frame: Frame, message: str, proposals: Iterable[Mapping[Column, str]]) -> UnreadableFile:
    """A refusal whose choices are values of `columns`. Each keeps what the user has said so far.

    A message that does not end in a full stop is ended with the first choice, as an example.
    """
    names = {c: each.name for c, each in zip(frame.columns, frame.file_columns(), strict=True)}
    said, choices = dict(_pairs(frame.options.columns)), []
    for proposal in islice(proposals, _MOST_CHOICES):
        named = {names[column]: role for column, role in proposal.items()}
        label = ",".join(f"{name}={role}" for name, role in named.items())
        choices.append(Choice(label=label, options={"columns": json.dumps(said | named)}))
    example = "" if message.strip()[-1] == "." else f', as in "{choices[0].label[:300]}".'
    question = Question(text="What do these columns hold?", option="columns")
    return UnreadableFile(message + example, choices, question)


def chosen(frame: Frame, option: str, *, may_come: bool = False) -> Column | None:
    """The column that an option names. It `may_come` with a reshaping of the table."""
    column = frame.named(name) if (name := getattr(frame.options, option)) else None
    if name and not column and not may_come:
        message = f"{option} is {quoted(name)}. It must be the name or the number of one column"
        raise NothingToRead(f"{message} of the file. {frame.found()}")
    return column


def _options(frame: Frame, name: str) -> str:
    return ", or with ".join(filter(None, (frame.roles[name].option, "columns")))


def _follow_options(frame: Frame, roles: Sequence[Role], *, is_last: bool) -> set[str]:
    """Give the roles that the user asks for. Returns those that are to have no column."""
    names, unwanted, asked = [*(role.name for role in roles), "none"], set(), {}
    for option in dict.fromkeys(role.option for role in roles if role.option):
        if column := chosen(frame, option, may_come=not is_last):
            own = [role for role in roles if role.option == option]
            asked[column] = next((role for role in own if role.fitting([column])), own[0]).name
    for name, role in _pairs(frame.options.columns):
        if name in names and not (role.lower() in names and frame.named(name)):
            name, role = role, name  # written as the field analyses' own `columns` are
        if role.lower() not in names:
            message = f"columns gives {quoted(name)} the role {quoted(role)}. The roles are "
            raise UnreadableFile(f"{message}{', '.join(names)}.")
        if column := frame.named(name):
            asked[column] = role.lower()
        elif name == "none":
            unwanted.add(role)
        elif is_last:
            message = f"columns names {quoted(name)}, which is not one column of the file."
            raise NothingToRead(f"{message} {frame.found()} Give its header, or its number.")
    for column, role in asked.items():
        column.role, column.is_given = column.role if column.is_given else role, True
    return unwanted


def _pairs(option: str | None) -> list[tuple[str, str]]:
    """From a JSON object, or from text such as `Landed=date,Quota=none`."""
    text = (option or "").strip()
    try:
        pairs = json.loads(text).items() if text.startswith("{") else _PAIR.findall(text)
    except (ValueError, RecursionError):
        pairs = []
    if text.strip("{ }") and (not pairs or (text[0] != "{" and _PAIR.sub("", text))):
        message = f"columns is {quoted(text)}. It must be a JSON object, or give columns their"
        raise UnreadableFile(f'{message} roles as "Landed=date,Quota=none" does.')
    return [(name, "none" if role in (None, "", "null") else str(role)) for name, role in pairs]
