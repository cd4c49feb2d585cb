"""The shapes of errors as demographers describe them, from which the learning starts.

Each function gives terms at scale 1. Their sizes are standard deviations: of log counts, of yearly
rates of migration, or of logits.
"""

from dataclasses import replace

import numpy as np

from learning.errors import Errors, Term
from learning.model_table import ModelTable
from learning.regression import Regression
from learning.schedules import both_sexes, matern, principal_patterns, smoother_matern, stretched
from populations import Array

FIVE_YEARS = np.arange(0.0, 100.0, 5.0)
FINER = np.r_[0.0, 1, 3, 5, 8, 11, 14, 16:32:2, 32:48:4, 50:90:5]
ALL_AGES = np.zeros(1)

Scales = dict[str, tuple[float, float]]  # by cause: a median, and the deviation of its log


def fixed(name: str, cause: str, acts_on: str, ages: Array, covariance: Array, rank: int) -> Term:
    """A term that keeps the leading patterns of its covariance."""
    pattern = principal_patterns(covariance, rank)
    return Term(name, cause, acts_on, ages, pattern, rank, False, 0.5, np.zeros(len(pattern)))


def learnt(name: str, cause: str, acts_on: str, ages: Array, covariance: Array, rank: int) -> Term:
    """A term that starts with all the patterns of its covariance, and is cut to its rank later."""
    whole = fixed(name, cause, acts_on, ages, covariance, len(covariance))
    return replace(whole, rank=rank, learnt=True)


def middles(ages: Array) -> Array:
    return np.asarray(ages + np.diff(ages, append=ages[-1] + 5) / 2)


def labour_peak(age: Array, top: float, width: float) -> Array:
    """That of Rogers and Castro (1981), with its top at 1."""
    z = (age - top) / width
    return np.asarray(np.exp(1 - z - np.exp(-z)))


def migration(ages: Array, ranks: tuple[int, int]) -> list[Term]:
    age = middles(ages)
    workers = labour_peak(age, 23, 5) + 1.2 * np.exp(-age / 5) + 0.07
    young = both_sexes(workers, matern(age / 25), 0.95)
    young += both_sexes(1.7 * labour_peak(age, 20, 4.5), matern(age / 4), 0.4)
    family = both_sexes(0.35 + 0.65 / (1 + np.exp((age - 46) / 5)), matern(age / 20), 0.8)
    return [
        learnt("young_migration", "young_migration", "migration", ages, young, ranks[0]),
        learnt("family_migration", "family_migration", "migration", ages, family, ranks[1]),
    ]


def smooth_migration() -> list[Term]:
    """As a simulation has it."""
    ages = 1.0 * np.r_[0:50:2, 50:90:5]
    age = middles(ages)
    peak = 0.4 * np.exp(-age / 8) + np.exp(-(((age - 25) / 14) ** 2))
    young = both_sexes(peak, smoother_matern(age / 9), 0.95)
    family = both_sexes(np.ones_like(age), smoother_matern(age / 40), 0.95)
    return [
        fixed("young_migration", "young_migration", "migration", ages, young, 12),
        fixed("family_migration", "family_migration", "migration", ages, family, 4),
    ]


def flat(name: str, cause: str, acts_on: str, size: float, between_sexes: float) -> Term:
    """An error that is the same at all ages."""
    return fixed(name, cause, acts_on, ALL_AGES, both_sexes(np.full(1, size), 1, between_sexes), 2)


def slight_undercount() -> list[Term]:
    children = both_sexes(3 * np.exp(-middles(FINER) / 6), 1.0, 0.95)
    return [
        flat("coverage", "coverage", "each_census", 0.7, 0.98),
        fixed("missed_children", "missed_children", "all_censuses", FINER, children, 2),
        flat("births", "missed_children", "births", 1.0, 0.95),
    ]


def smooth_undercount() -> list[Term]:
    """As a simulation has it."""
    ages = np.arange(16.0)
    children = both_sexes((1 - ages / 15) ** 2, smoother_matern(ages / 8), 0.99)
    return [
        flat("coverage", "coverage", "each_census", 0.7, 0.99),
        fixed("missed_children", "missed_children", "all_censuses", ages, 4 * children, 4),
        fixed("changing_missed_children", "missed_children", "each_census", ages, children / 4, 3),
        flat("births", "missed_children", "births", 0.5, 0.95),
    ]


def flaws_of_censuses() -> list[Term]:
    """Each has a part that a country's censuses share, and a part that changes."""
    age = middles(FIVE_YEARS)
    heaps = np.where(FIVE_YEARS % 10 == 0, 1, -1) * (age / 60).clip(0, 1)
    misstated = both_sexes(np.ones_like(age), matern(age / 8), 0.6)
    misstated += both_sexes(heaps, matern(age / 60), 0.9)
    overstated = both_sexes(((age - 40).clip(0) / 40) ** 2, matern(age / 40), 0.85)
    children = both_sexes(np.exp(-age / 5) * (age < 15), matern(age / 15), 0.9)
    terms = []
    for name, cause, covariance, ranks in (
        ("misstatement", "misstatement", misstated, (12, 10)),
        ("overstatement", "old_age_miscount", overstated, (3, 3)),
        ("missed_children", "missed_children", children, (2, 2)),
    ):
        terms += [
            learnt(name, cause, "all_censuses", FIVE_YEARS, covariance, ranks[0]),
            learnt(f"changing_{name}", cause, "each_census", FIVE_YEARS, covariance / 4, ranks[1]),
        ]
    return [*terms, replace(flat("coverage", "coverage", "each_census", 1.0, 0.95), learnt=True)]


def departure(table: ModelTable, size: float, rank: int) -> Term:
    """What the model life table leaves of real tables, and a smooth process so that good counts can
    overrule it. Real tables stray less in old age than in youth."""
    ages = table.ages
    process = both_sexes(size * less_in_old_age(ages), matern(stretched(ages) / 3), 0.75)
    return fixed("departure", "departure", "hazard", ages, table.leftover + process, rank)


def smooth_departure(ages: Array) -> Term:
    process = both_sexes(less_in_old_age(ages), smoother_matern(stretched(ages) / 2), 0.85)
    return fixed("departure", "departure", "hazard", ages, process, 32)


def less_in_old_age(ages: Array) -> Array:
    return np.asarray(0.5 + 0.5 / (1 + np.exp((ages - 50) / 10)))


def noises(*kinds: str) -> list[Term]:
    causes = dict(groups="miscount", deaths="old_age_miscount", small_groups="small_numbers")
    return [Term(kind, causes.get(kind, kind), kind) for kind in kinds]


def judged(terms: list[Term], table: ModelTable, scales: Scales) -> Errors:
    """The first scale is the model table's. The flaws of a census go together."""
    median, deviation = np.array(list(scales.values())).T
    apart = ("model_table", "departure", "graduation", "small_numbers")
    shared = np.array([cause not in apart for cause in scales])
    correlation = np.maximum(0.35 * np.outer(shared, shared), np.eye(len(scales)))
    coefficient = np.c_[np.log(median), np.zeros((len(scales), len(table.covariates.names)))]
    coefficient[0] += table.log_spread
    regression = Regression(coefficient, np.outer(deviation, deviation) * correlation)
    return Errors(terms, list(scales), regression, 0.6)
