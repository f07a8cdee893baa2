import numpy as np
import pytest
from scipy import stats

from bluecrab.stock.bushels import PossibleCatch


def test_each_licence_gets_the_censored_fit_that_scipy_gives_it_alone():
    random = np.random.default_rng(1)
    licences = random.integers(0, 3, 900)
    limits = np.array([4.0, 10, 30])[licences] * random.choice([1, 1.5], 900)
    bushels = np.minimum(random.lognormal(2, 0.5 + licences / 4), limits).round(1)
    fitted = PossibleCatch.fitted(bushels, limits, 0.8, licences)
    for licence in range(3):
        own = licences == licence
        data = stats.CensoredData.right_censored(np.log(bushels[own]), (bushels >= limits)[own])
        log_mean, log_sd = stats.norm.fit(data)
        assert fitted.log_mean[own] == pytest.approx(log_mean, abs=1e-3)
        assert fitted.log_sd[own] == pytest.approx(log_sd, abs=1e-3)
