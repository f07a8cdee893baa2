"""Finds the figures of a record that are far from what the Bay expected, such as slips of unit."""

from collections.abc import Iterable, Iterator

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.inputs.survey import COUNT_NAMES
from bluecrab.sentences import listed, significant
from bluecrab.stock import filtering
from bluecrab.stock.filtering import FilteredYear
from bluecrab.stock.parameters import Errors

_FAR = 3.5  # standard deviations; no published figure is as far as 3
_FIGURES = (*COUNT_NAMES.values(), "females caught", "lb landed")


def surprises_of(years: Iterable[FilteredYear], errors: Errors) -> Floats:
    """A row of numbers for each such figure, in the record's order, so that a piece can give it.

    A row holds the year, the figure's place among that year's five, the figure, what was expected,
    and for a count what the Bay then believed.
    """
    rows = []
    for at, year in enumerate(years):
        record, before = year.record, year.before_survey
        counts = [(before, filtering.expected_count(before, errors, index)) for index in range(3)]
        figures = *record.counts, record.female_catch, record.pounds
        for index, foreseen in enumerate([*counts, *year.catches_foreseen]):
            figure, is_count = figures[index], index < len(counts)
            if not figure or foreseen is None or (is_count and at == 0):
                continue
            mean, variance = foreseen[1].recorded(foreseen[0])
            if abs(np.log(figure) - mean.mean()) > _FAR * np.sqrt(variance.mean() + mean.var()):
                believed = np.exp(year.january.mean[:, index].mean()) if is_count else 0
                rows.append((record.year, index, figure, np.exp(mean.mean()), believed))
    return np.array(rows, dtype=float).reshape(-1, 5)


def surprise_warnings(surprises: Floats, first_winter: int | None = None) -> Iterator[str]:
    """The counts of `first_winter`, from which a run starts, each have a warning of their own."""
    earlier = []
    for year, index, figure, expected, believed in surprises:
        given = f"{significant(figure)} million {_FIGURES[int(index)]} in {year:.0f}"
        if year == first_winter:
            yield (
                f"The count of {given} is far from the {significant(expected, 3)} million that "
                "earlier years led the Bay to expect. The Bay takes it partly as an error of the "
                f"survey, and starts from {significant(believed, 3)} million. Check the figure."
            )
        else:
            earlier.append(f"{given}, against {significant(expected, 3)}")
    if earlier:
        yield (
            "These figures of the survey's table are far from what the Bay expected, and are used "
            f"as they are: {listed(earlier, '; ')}. Check the earliest first, since a slip makes "
            "the figures after it look odd too. A catch must be the whole Bay's, for a whole "
            "season, and the females caught follow from female_exploitation."
        )
