"""Management procedures: ways to set each season from past surveys and catches."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import PlainSerializer, WithJsonSchema, model_validator
from pydantic.json_schema import SkipJsonSchema

from api_schemas.advice import varying
from api_schemas.advice.bay import ASSUMED
from api_schemas.advice.measures import AddedFishery, BayChange, Measures
from api_schemas.advice.presets import Baseline
from api_schemas.advice.tuning import Tune, Tuned
from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.quantities import fraction, millions, multiplier

Kind = Literal[
    "no-fishing", "fixed-rules", "constant-exploitation", "control-rule", "triggers", "function"
]

_SET_A_CATCH = ("constant-exploitation", "control-rule", "triggers", "function")
_USED_BY = {
    "female_exploitation": ("fixed-rules", "triggers", "function"),
    "effort_multiplier": ("fixed-rules",),
    "rate": ("constant-exploitation", "control-rule"),
    "limits": _SET_A_CATCH,
    "max_catch_change": _SET_A_CATCH,
    "min_rate": ("control-rule",),
    "threshold_females_millions": ("control-rule",),
    "target_females_millions": ("control-rule",),
    "steps": ("triggers",),
    "function": ("function",),
}
_OF_A_STEP = ("rate", "effort_multiplier")
_WHOSE = {"fleet", "sex", "shell"}


class Condition(Schema):
    """A test of a survey's figure. With both below and above, it must be between them.

    For `count`, a stock with no winter survey is seen with the error of its best index. Its adults
    are the mature crabs of 1 January, and its juveniles are all the rest.
    """

    count: Literal["adult_females", "adult_males", "juveniles"] | None = parameter(
        None, "Which of the winter survey's counts is tested. Give this or source."
    )
    source: Name | None = parameter(
        None,
        "The name of any survey of the fit, whose figure is tested in its own unit. A season is "
        "set from the survey that ended in the year before.",
    )
    below: float | None = parameter(
        None,
        "The condition holds if the figure is below this. A count is in millions.",
        ge=0,
        le=1e15,
    )
    above: float | None = parameter(
        None,
        "The condition holds if the figure is above this. A count is in millions.",
        ge=0,
        le=1e15,
    )
    years: int = parameter(
        1, "For how many years running the figure must be so.", unit="years", ge=1, le=20
    )

    @model_validator(mode="after")
    def _can_hold(self) -> Self:
        if self.count is None and self.source is None:
            refuse("count", None, "adult_females, adult_males or juveniles, unless source is given")
        if self.count and self.source:
            refuse("count", self.count, "left out when source is given")
        if self.below is None and self.above is None:
            refuse("below", None, "given, unless above is")
        if self.below is not None and self.above is not None and self.below <= self.above:
            refuse("below", self.below, f"more than above, {self.above:g}, or it could never hold")
        return self


class Setting(Schema):
    """How one season is set. With neither rate nor effort_multiplier, effort is today's."""

    rate: float | None = fraction(
        None, "Allows a catch of this share of the females that the survey implies."
    )
    effort_multiplier: float | None = multiplier(
        None, "The fleets fish at this many times today's effort."
    )
    changes: list[BayChange] = parameter(
        [], "Changes to the rules in such a season, after the procedure's own.", max_length=50
    )
    fisheries: list[AddedFishery] = parameter(
        [], "Fisheries that open in such a season, beside the procedure's own.", max_length=10
    )

    @model_validator(mode="after")
    def _a_catch_or_an_effort(self) -> Self:
        if self.rate is not None and self.effort_multiplier is not None:
            refuse("effort_multiplier", self.effort_multiplier, "left out when rate is given")
        return self


class Step(Setting):
    """The first step whose conditions all hold sets the season."""

    when: list[Condition] = parameter(
        [], "The conditions. The last step has none, and is the fallback.", max_length=20
    )


def _name_of(function: Any) -> str | None:
    return None if function is None else getattr(function, "__qualname__", type(function).__name__)


_Function = Annotated[
    SkipJsonSchema[Callable[..., Any]] | None,
    PlainSerializer(_name_of, when_used="json"),
    WithJsonSchema(
        {"type": "null", "x-allowed": "a Python function, which only bluecrab.run takes"}
    ),
]


class Procedure(Measures):
    """A way to set each season from past surveys and catches."""

    name: Name = parameter(..., "The procedure's name, which labels its rows in every table.")
    kind: Kind = parameter(
        ...,
        "How each season is set. no-fishing closes it. fixed-rules holds today's effort, "
        "with any changes. constant-exploitation allows a catch of `rate` times the "
        "females that the survey implies. control-rule raises that rate from min_rate, at the "
        "threshold, to `rate`, at the target. triggers follows its steps. function calls a Python "
        "function, with no server.",
    )
    baseline: Baseline | None = parameter(
        None,
        "The rules that say who may take which crabs and when: the name of a preset from "
        "/v1/presets, or a calendar of your own. By default, the stock's own.",
    )
    female_exploitation: float | None = fraction(
        None,
        "For fixed-rules, and for steps that set an effort: the share of females that the "
        "baseline catches in the first year, which sets today's effort. Left out, the fleets fish "
        "at the effort that the record shows.",
    )
    effort_multiplier: float | None = multiplier(
        None, "For fixed-rules, multiplies today's effort on both sexes."
    )
    rate: float | None = fraction(
        None,
        "The female exploitation that the procedure aims for. For a control rule it is the "
        "highest rate, and by default the target exploitation.",
    )
    min_rate: float | None = fraction(
        None,
        "The female exploitation that a control rule aims for at or below its threshold. By "
        "default, 0.",
    )
    threshold_females_millions: float | None = millions(
        None,
        "The count of adult females at or below which a control rule aims for min_rate. By "
        "default, the threshold in reference_points.",
    )
    target_females_millions: float | None = millions(
        None,
        "The count of adult females at or above which a control rule aims for its full rate. By "
        "default, the target in reference_points.",
    )
    limits: Literal["catch", "effort"] | None = parameter(
        None,
        "What the procedure limits. With catch, the default, it allows a number of females, so "
        "errors in the survey become errors in exploitation. With effort, the fleets take the "
        "intended share of the females that are really there.",
    )
    max_catch_change: float | None = fraction(
        None,
        "The largest share by which the allowed female catch may differ from what was allowed last "
        "season. It does not apply after a season in which none was.",
        le=10,
    )
    closure_comes_first: bool = parameter(
        True,
        "Whether max_catch_change gives way when a control rule's count is at or below its "
        "threshold, or a step's rate is 0. If false, the catch falls only as fast as it allows.",
    )
    steps: list[Step] | None = parameter(
        None,
        "For triggers: the first step whose conditions all hold sets the season.",
        min_length=1,
        max_length=50,
    )
    function: _Function = parameter(
        None,
        "For the kind function, in Python only: it is given the past surveys and catches, and "
        "returns a rate, or the fields of a step.",
    )
    tune: Tune | None = parameter(
        None,
        "Finds one value of the procedure: the most catch at an acceptable risk, or the mildest "
        "that rebuilds the stock.",
    )
    data_lag_years: int = parameter(
        0,
        "How old the survey is when the procedure uses it. At 0, a season is set from the survey "
        "of the winter just past.",
        unit="years",
        ge=0,
        le=20,
    )
    perfect_information: bool = parameter(
        False,
        "Whether the procedure is told each January's counts with no error or lag. Use it "
        "as a yardstick for what the survey's error costs.",
    )
    implementation_error: float = parameter(
        0.1,
        "Standard deviation of the log of the catch taken over the catch allowed. For "
        "fixed-rules, the error applies to the effort.",
        source=ASSUMED,
        ge=0,
        le=2,
    )

    @model_validator(mode="before")
    @classmethod
    def _with_both_ends(cls, given: Any) -> Any:
        return varying.with_both_ends(given, "tune")

    @model_validator(mode="after")
    def _fields_fit_the_kind(self) -> Self:
        tuned = self.tune.vary if self.tune else None
        needed = {"constant-exploitation": "rate", "triggers": "steps", "function": "function"}
        if (name := needed.get(self.kind)) and getattr(self, name) is None and name != tuned:
            how = ", in Python: a server runs no code that it is sent" * (name == "function")
            refuse(name, None, f"given for a {self.kind} procedure{how}")
        for name, kinds in _USED_BY.items():
            if getattr(self, name) is not None and self.kind not in kinds:
                refuse(name, getattr(self, name), f"left out: only {' and '.join(kinds)} use it")
        if self.limits == "effort" and self.max_catch_change is not None:
            refuse("max_catch_change", self.max_catch_change, "left out when limits is effort")
        return self

    @model_validator(mode="after")
    def _steps_end_in_a_fallback(self) -> Self:
        *earlier, last = self.steps or [Step()]
        if last.when:
            allowed = (
                "a list that ends in a fallback: a step with no when, such as "
                '{"effort_multiplier": 1}, for the seasons in which no other step holds'
            )
            refuse("steps", f"{len(earlier) + 1} steps, each with conditions", allowed)
        for index, step in enumerate(earlier):
            if not step.when:
                allowed = "at least one condition, or no later step could ever be reached"
                refuse(f"steps[{index}].when", [], allowed)
        return self

    @model_validator(mode="after")
    def _tunes_a_field_of_its_kind(self) -> Self:
        if self.tune is None:
            return self
        vary, steps = self.tune.vary, len(self.steps or [])
        of_changes = () if self.kind == "no-fishing" else get_args(varying.Varied)
        if vary not in (fields := dict.fromkeys([*self._own_fields, *of_changes])):
            allowed = f"one of {', '.join(fields)}" if fields else "left out, with the rest of tune"
            refuse("tune.vary", vary, f"{allowed} for a {self.kind} procedure")
        if (self.tune.step or 0) > steps:
            refuse("tune.step", self.tune.step, f"one of the procedure's {steps} steps")
        if self.tunes_a_change:
            where = f"steps[{self.tuned_step - 1}]." if self.tuned_step else ""
            varying.refuse_what_cannot_vary(self.part(self.tuned_step).changes, vary, where)
        return self

    @property
    def _own_fields(self) -> list[str]:
        own = [name for name in get_args(Tuned) if self.kind in _USED_BY.get(name, ())]
        return [*own, *_OF_A_STEP] if self.steps else own

    def part(self, step: int | None) -> "Procedure | Step":
        """The step of this number, from 1, or else the procedure itself."""
        return self.steps[step - 1] if self.steps and step else self

    def _last_changes(self) -> dict[int | None, set[str]]:
        """The fields given in the last change of each part that could be the one to tune."""
        assert self.tune
        steps = [self.tune.step] if self.tune.step else [None, *range(1, len(self.steps or []) + 1)]
        lasts = {at: self.part(at).changes[-1] for at in steps if self.part(at).changes}
        return {at: set(x.model_dump(exclude_none=True)) - _WHOSE for at, x in lasts.items()}

    @property
    def tunes_a_change(self) -> bool:
        """An effort is that of a change only if the change would otherwise do nothing."""
        assert self.tune
        is_bare = self.tune.vary == "effort_multiplier" and not all(self._last_changes().values())
        return is_bare or self.tune.vary not in self._own_fields

    @property
    def tuned_step(self) -> int | None:
        """The step whose field is tuned, counted from 1, or None if it is the procedure's own."""
        if not (self.tune and self.steps):
            return None
        vary, lasts = self.tune.vary, self._last_changes()
        if self.tunes_a_change:
            bare = [at for at, given in lasts.items() if not given]
            giving = [at for at, given in lasts.items() if vary in given]
            return (bare or giving or list(lasts) or [self.tune.step])[-1]
        if vary not in _OF_A_STEP:
            return None
        values = enumerate((getattr(step, vary) for step in self.steps), 1)
        last = max((at for at, value in values if value is not None), default=len(self.steps))
        return self.tune.step or last

    def with_value(self, value: float) -> Self:
        """The procedure with this value for the field that it tunes, and no more to tune."""
        assert self.tune is not None
        name, step, steps = self.tune.vary, self.tuned_step, list(self.steps or [])
        new: dict[str, Any] = dict.fromkeys(_OF_A_STEP if step else ()) | {name: value}
        if self.tunes_a_change:
            *earlier, last = self.part(step).changes
            new = {"changes": [*earlier, varying.with_value(last, name, value)]}
        if step:
            steps[step - 1] = steps[step - 1].model_copy(update=new)
            new = {"steps": steps}
        return self.model_copy(update=new | {"tune": None})
