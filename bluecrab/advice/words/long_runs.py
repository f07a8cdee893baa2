"""What the closed loop and the reference points both say of a stock's future."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fit.unknowns import MORTALITY
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.start import Start
from bluecrab.advice.words.notes import unfished_places
from bluecrab.advice.words.status import SURPRISED, caveats, status_sentence
from bluecrab.export.figures import joined

_RECENT_YEARS, _MANY_MORE_DEATHS = 5, 1.1


def doubts(basis: Basis, warnings: Sequence[str], rules: Iterable[Rules]) -> Iterator[str]:
    """What could overturn every figure, and so opens an answer. `warnings` are the start's."""
    yield from caveats(basis)
    if not basis.is_on_scale:
        yield status_sentence(basis)
    if warnings:
        yield SURPRISED
    if places := dict.fromkeys(place for each in rules for place in unfished_places(each)):
        yield f"Some rules given leave {joined(places)} mostly unfished, which flatters them."


def recent_deaths(start: Start) -> Iterator[str]:
    """A stock that some hard years have brought low recovers in the model, and may not in life."""
    scale = start.basis.fit.design.mortality_scale(start.values)[:, None]
    recent = np.exp(start.yearly[MORTALITY][:, -_RECENT_YEARS - 1 : -1] * scale).mean()
    if recent > _MANY_MORE_DEATHS:
        yield (
            f"Natural mortality was about {recent - 1:.0%} above its usual rate in the last "
            f"{_RECENT_YEARS} years, and these figures are too hopeful unless it falls back."
        )


def females_in_words(basis: Basis) -> str:
    return "adult females" if basis.survey else "mature females"


def scale_in_words(basis: Basis) -> str:
    if not basis.survey:
        return (
            "Adults are the true mature crabs of 1 January. A sex's exploitation is its catch ÷ "
            "(its adults + half of the immature crabs that would live to 100 mm), which no "
            "agency's figure need match."
        )
    return (
        "Adults and exploitation are on the survey's scale: what a survey with no sampling error "
        "would give. A sex's exploitation is its catch ÷ (its adults + half the juveniles ÷ "
        f"{basis.stock.assumed_juvenile_catchability:g})."
    )
