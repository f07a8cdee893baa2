import numpy as np
import pytest
from scipy import stats

from bluecrab.statistics.anova import anova, scheirer_ray_hare, tukey

RANDOM = np.random.default_rng(1)
SITE = RANDOM.choice(["a", "b", "c"], 60, p=[0.5, 0.3, 0.2])
SEX = RANDOM.choice(["f", "m"], 60, p=[0.7, 0.3])
VALUES = np.round(RANDOM.normal(size=60) + (SITE == "b") + (SEX == "m") * (SITE == "c"), 1)
BY_SITE = [VALUES[site == SITE] for site in "abc"]


def test_one_factor_agrees_with_scipy():
    (term,) = anova(VALUES, {"site": SITE}).terms
    assert (term.statistic, term.p_value) == pytest.approx(tuple(stats.f_oneway(*BY_SITE)))


def test_ranks_of_one_factor_give_kruskal_and_wallis_with_ties():
    (term,) = scheirer_ray_hare(VALUES, {"site": SITE}).terms
    assert (term.statistic, term.p_value) == pytest.approx(tuple(stats.kruskal(*BY_SITE)))


def test_unbalanced_factors_are_each_adjusted_for_the_other():
    def unexplained(*factors):
        design = np.hstack([factor[:, None] == np.unique(factor) for factor in factors])
        return np.sum((VALUES - design @ np.linalg.lstsq(design, VALUES)[0]) ** 2)

    table = anova(VALUES, {"site": SITE, "sex": SEX}, interaction=True)
    both, cells = unexplained(SITE, SEX), unexplained(np.char.add(SITE, SEX))
    assert [term.sum_of_squares for term in table.terms] == pytest.approx(
        [unexplained(SEX) - both, unexplained(SITE) - both, both - cells]
    )
    assert [term.degrees_of_freedom for term in table.terms] == [2, 1, 2]
    assert table.terms[2].statistic == pytest.approx((both - cells) / 2 / (cells / 54))


def test_a_grid_with_one_value_a_cell_is_tested_without_interaction():
    rows, columns = np.divmod(np.arange(39), 3)
    table = anova(VALUES[:39], {"row": rows, "column": columns})
    assert (table.model.degrees_of_freedom, table.residual.degrees_of_freedom) == (14, 24)
    assert table.model.sum_of_squares == pytest.approx(sum(t.sum_of_squares for t in table.terms))


@pytest.mark.parametrize("groups", [SITE, np.arange(60) % 7, np.arange(4) % 2])
def test_tukeys_comparisons_agree_with_scipy(groups):
    values, names = VALUES[: len(groups)], np.unique(groups)
    ours = tukey(
        values, groups, residual=anova(values, {"group": groups}).residual, interval_level=0.9
    )
    theirs = stats.tukey_hsd(*(values[groups == name] for name in names))
    interval, pairs = theirs.confidence_interval(0.9), np.triu_indices(len(names), 1)
    assert [pair.p_value for pair in ours] == pytest.approx(theirs.pvalue[pairs])
    assert [pair.low for pair in ours] == pytest.approx(interval.low[pairs])
    assert [pair.high for pair in ours] == pytest.approx(interval.high[pairs])


@pytest.mark.parametrize(
    ("values", "labels"), [([1.0], "a"), ([1, 2], "ab"), ([0.1] * 6, "aaabbb"), ([1, 2], "aa")]
)
def test_data_that_cannot_be_tested_give_no_statistic(values, labels):
    table = anova(values, {"group": list(labels)})
    assert table.terms[0].statistic is table.terms[0].p_value is None
    assert tukey(values, list(labels), residual=table.residual) == []
