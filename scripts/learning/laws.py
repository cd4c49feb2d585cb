"""A model life table for simulated populations, from laws of mortality rather than from data.

The hazard is Siler's (1979): a term that falls through childhood, Makeham's constant and Gompertz's
rise. Its parameters range well beyond those of real populations, and the first two terms may be all
but absent.
"""

import numpy as np
from scipy.stats import qmc

from learning.model_table import MOST_PERSISTENCE, ModelTable
from learning.regression import Covariates, Regression
from learning.schedules import CEILING, principal_patterns
from populations import Array

AGES = np.r_[0, 1, 2, 3, 5, 7, np.arange(10, 50, 4), np.arange(50, 111, 6)].astype(float)
LAWS = 2048
PATTERNS = 16

# The range of each parameter, over which its log is uniform.
RANGES = dict(
    infant=(5e-4, 0.5),
    decline=(0.4, 5.0),
    constant=(5e-5, 0.03),
    at_seventy=(0.008, 0.12),
    ageing=(0.06, 0.13),
)
SEX_DIFFERENCE = 0.12  # the most by which the sexes differ, as a share of each range


def logits_of(parameters: Array) -> Array:
    """Of the hazard integrated over each year of age, and bent to stay under the ceiling."""
    infant, decline, constant, at_seventy, ageing = parameters
    hazard = infant * np.exp(-decline * AGES) * -np.expm1(-decline) / decline + constant
    hazard += at_seventy * np.exp(ageing * (AGES - 70)) * np.expm1(ageing) / ageing
    hazard /= (1 + (hazard / (0.9 * CEILING)) ** 4) ** 0.25
    return np.asarray(np.log(hazard / (CEILING - hazard)))


def table_of_laws(link: float = 0.0, **ranges: tuple[float, float]) -> ModelTable:
    """`link` is how far the first two terms follow the level of old age, as in real life."""
    points = qmc.Halton(2 * len(RANGES), scramble=False).random(LAWS).T[:, :, None]
    shared, apart = points[: len(RANGES)], SEX_DIFFERENCE * (points[len(RANGES) :] - 0.5)
    for term in map(list(RANGES).index, ("infant", "constant")):
        shared[term] += link * (shared[list(RANGES).index("at_seventy")] - shared[term])
    least, most = np.array(list({**RANGES, **ranges}.values())).T[:, :, None, None]
    logits = np.hstack(
        [logits_of(least * (most / least) ** (shared + sign * apart)) for sign in (1, -1)]
    )
    patterns = principal_patterns(np.cov(logits.T), PATTERNS)
    none, flat = np.zeros(0), np.zeros(logits.shape[1])
    return ModelTable(
        covariates=Covariates([], none, none, none, np.zeros((0, 0))),
        ages=AGES,
        centre=logits.mean(axis=0),
        bend=flat,
        trend=flat,
        pattern=patterns,
        coefficients=Regression(np.zeros((PATTERNS, 1)), np.eye(PATTERNS)),
        persistence=np.full(PATTERNS, MOST_PERSISTENCE),
        log_spread=np.zeros(1),
        leftover=np.cov(logits.T) - patterns.T @ patterns,
    )
