"""The prior's candidates: the data that each is learnt from, and the judgement that it starts from.

Sizes are standard deviations: of log counts, of yearly rates of migration, or of logits.
"""

from dataclasses import dataclass, replace

import numpy as np

import world
from learning.design import IMPROVEMENT, Design
from learning.errors import Errors, Term, learn_errors
from learning.model_table import ModelTable, learn_table
from learning.regression import Regression, Sample
from learning.schedules import (
    NODES,
    both_sexes,
    matern,
    principal_patterns,
    smoother_matern,
    stretched,
)
from populations import Array

import os
def T(name, default): return float(os.environ.get(name, default))

SMALL_COUNTRY = 3e5  # persons
FIVE_YEARS = np.arange(0.0, 100.0, 5.0)
FINER = np.r_[0, 1, 3, 5, 8, 11, 14, np.arange(16, 32, 2), np.arange(32, 48, 4), np.arange(50, 90, 5)]


@dataclass(frozen=True)
class Candidate:
    name: str
    description: str
    weight: float
    table: ModelTable
    errors: Errors
    empirical: bool = True
    improvement: float = IMPROVEMENT


def sample_of(designs: list[Design], weights: list[float]) -> Sample:
    """Chance and migration rule the smallest countries, so they weigh little."""
    small = np.array([design.pair.population[0].sum() < SMALL_COUNTRY for design in designs])
    weight = np.array(weights) * np.where(small, 0.1, 1.0)
    return Sample(designs, weight / weight.sum())


def term(
    name: str,
    cause: str,
    acts_on: str,
    ages: Array,
    covariance: Array,
    rank: int,
    learnt: bool = True,
    persistence: float = 0.5,
) -> Term:
    pattern = principal_patterns(covariance, None if learnt else rank)
    return Term(name, cause, acts_on, ages, pattern, rank, learnt, persistence, 0 * pattern[:, 0])


def middles(ages: Array) -> Array:
    return np.asarray(ages + np.diff(ages, append=ages[-1] + 5) / 2)


def labour_peak(age: Array, top: float, width: float) -> Array:
    """That of Rogers and Castro (1981), with its top at 1."""
    z = (age - top) / width
    return np.asarray(np.exp(1 - z - np.exp(-z)))


def migration(ages: Array, ranks: tuple[int, int], learnt: bool) -> list[Term]:
    age = middles(ages)
    workers = labour_peak(age, 23, 5) + 1.2 * np.exp(-age / 5) + 0.07
    young = both_sexes(workers, matern(age / 25), 0.95)
    young += both_sexes(1.7 * labour_peak(age, 20, 4.5), matern(age / 4), 0.4)
    family = both_sexes(0.35 + 0.65 / (1 + np.exp((age - 46) / 5)), matern(age / 20), 0.8)
    return [
        term(name, name, "migration", ages, covariance, rank, learnt)
        for name, covariance, rank in zip(("young_migration", "family_migration"), (young, family), ranks)
    ]


def flat(size: float, between_sexes: float) -> tuple[Array, Array]:
    """Ages and a covariance for an error that is the same at all ages."""
    return np.zeros(1), both_sexes(np.full(1, size), 1.0, between_sexes)


def departure(table: ModelTable, size: float, rank: int) -> Term:
    """What the model life table leaves of real tables, and a smooth process so that good counts can
    overrule it. Real tables stray less in old age than in youth."""
    profile = size * (0.5 + 0.5 / (1 + np.exp((NODES - 50) / 10)))
    covariance = table.leftover + both_sexes(profile, matern(stretched(NODES) / 3), 0.75)
    return term("departure", "departure", "hazard", NODES, covariance, rank, False)


def noises(**causes: str) -> list[Term]:
    return [Term(acts_on, cause, acts_on) for acts_on, cause in causes.items()]


def judged(terms: list[Term], table: ModelTable, scales: dict[str, tuple[float, float]]) -> Errors:
    """Each scale has a median, and a deviation of its log. The flaws of a census go together."""
    median, deviation = np.array(list(scales.values())).T
    apart = ("model_table", "departure", "graduation", "small_numbers")
    shared = np.array([cause not in apart for cause in scales])
    correlation = np.maximum(0.35 * np.outer(shared, shared), np.eye(len(scales)))
    coefficient = np.c_[np.log(median), np.zeros((len(scales), len(table.covariates.names)))]
    regression = Regression(coefficient, np.outer(deviation, deviation) * correlation)
    return Errors(terms, list(scales), regression, 0.6)


def with_terms(errors: Errors, *terms: Term) -> Errors:
    return replace(errors, terms=[*terms, *errors.terms])


# The table's coefficients have heavier tails than a normal distribution. No residual at the known
# rates bears on these two scales, so they stay as they are judged.
HAZARD_SCALES = {"model_table": (T("MT", 1.0), T("MTS", 0.25)), "departure": (1.0, T("DS", 0.4))}


def raw(censuses: list[Design], history: list[Design]) -> Candidate:
    """Europe and Northern America have least need of it. Their history before 1950 is all that there
    is for early censuses."""
    weights = [0.15 if world.is_northern(design.pair.country) else 1.0 for design in censuses]
    names = list(censuses[0].covariates)
    table = learn_table(sample_of(censuses + history, weights + [0.1] * len(history)), names)
    age = middles(FIVE_YEARS)
    heaps = np.where(FIVE_YEARS % 10 == 0, 1, -1) * (age / 60).clip(0, 1)
    misstated = both_sexes(np.ones_like(age), matern(age / 8), 0.6) + both_sexes(heaps, matern(age / 60), 0.9)
    overstated = both_sexes(((age - 40).clip(0) / 40) ** 2, matern(age / 40), 0.85)
    children = both_sexes(np.exp(-age / 5) * (age < 15), matern(age / 15), 0.9)
    terms = [
        term("misstatement", "misstatement", "all_censuses", FIVE_YEARS, misstated, int(T("R1", 12))),
        term("changing_misstatement", "misstatement", "each_census", FIVE_YEARS, misstated / 4, int(T("R2", 10))),
        term("overstatement", "old_age_miscount", "all_censuses", FIVE_YEARS, overstated, 3),
        term("changing_overstatement", "old_age_miscount", "each_census", FIVE_YEARS, overstated / 4, 3),
        term("missed_children", "missed_children", "all_censuses", FIVE_YEARS, children, 2),
        term("changing_missed_children", "missed_children", "each_census", FIVE_YEARS, children / 4, 2),
        term("coverage", "coverage", "all_censuses", *flat(1.0, 0.95), 2, False),
        term("changing_coverage", "coverage", "each_census", *flat(1.0, 0.95), 2),
        term("imitation", "misstatement", "apparent_hazard", NODES, table.covariance * (T("MIM", 1.5) / 0.04) ** 2, 7, bool(T("MIML", 0))),
        *migration(FIVE_YEARS, (5, 3), True),
        *noises(graduation="graduation", groups="miscount", deaths="old_age_miscount", small_groups="small_numbers"),
    ]
    scales = dict(
        HAZARD_SCALES,
        graduation=(0.01, 1.0),
        young_migration=(0.004, 0.8),
        family_migration=(0.002, 0.8),
        coverage=(0.02, 0.7),
        missed_children=(0.06, 0.7),
        miscount=(0.015, 0.8),
        old_age_miscount=(0.06, 0.8),
        small_numbers=(0.3, 0.7),
        misstatement=(0.04, 0.7),
    )
    start = judged(terms, table, scales)
    errors = learn_errors(start, sample_of(censuses, weights), table.covariates, T("TR", 0.05))
    births = term("births", "missed_children", "births", *flat(1.5, 0.95), 2, False, 0.8)
    errors = with_terms(errors, departure(table, T("DRAW", 0.08), 8), births)
    return Candidate("raw", "raw censuses", T("WRAW", 0.4), table, errors)


def register(periods: list[Design], pairs: list[Design]) -> Candidate:
    """The rates of 32 populations give the table. Only six have their counts as well, which is too
    few to learn patterns from, so only the scales are learnt."""
    both = periods + pairs
    table = learn_table(sample_of(both, [1.0] * len(both)), list(both[0].covariates))
    children = both_sexes(3 * np.exp(-middles(FINER) / 6), 1.0, 0.95)
    old = both_sexes(np.full(len(NODES), 0.5), 1.0, 0.85)
    terms = [
        *migration(FINER, (int(T("RY", 14)), int(T("RF", 8))), False),
        term("coverage", "coverage", "each_census", *flat(0.7, 0.98), 2, False),
        term("missed_children", "missed_children", "all_censuses", FINER, children, 2, False),
        term("births", "missed_children", "births", *flat(1.0, 0.95), 2, False),
        term("imitation", "old_age_miscount", "apparent_hazard", NODES, old, 2, False),
        *noises(graduation="graduation", groups="miscount", deaths="old_age_miscount", small_groups="small_numbers"),
    ]
    scales = dict(
        HAZARD_SCALES,
        graduation=(0.01, 1.0),
        young_migration=(0.003, 1.0),
        family_migration=(0.0015, 0.9),
        coverage=(0.001, 1.5),
        missed_children=(0.008, 1.0),
        miscount=(0.005, 1.6),
        old_age_miscount=(0.012, 1.5),
        small_numbers=(0.3, 0.7),
    )
    start = judged(terms, table, scales)
    errors = learn_errors(start, sample_of(pairs, [1.0] * len(pairs)), table.covariates, T("TREG", 0.3))
    errors = with_terms(errors, departure(table, T("DREG", 0.15), int(T("RD", 20))))
    return Candidate("register", "counts from a good register or census", T("WREG", 0.2), table, errors)


def adjusted(pairs: list[Design]) -> Candidate:
    """Estimates that were made by projection. The rates that made them are not quite those at hand,
    so the hazard is left free while their migration is learnt."""
    sample = sample_of(pairs, [1.0] * len(pairs))
    table = learn_table(sample, list(pairs[0].covariates))
    own = departure(table, T("DADJ", 0.15), 18)
    revision = term("revision", "model_table", "hazard", NODES, table.covariance, 9, False)
    terms = [
        revision,
        own,
        *migration(FIVE_YEARS, (8, 8), True),
        *noises(graduation="graduation", groups="miscount"),
    ]
    scales = dict(
        HAZARD_SCALES,
        graduation=(0.005, 1.0),
        young_migration=(0.002, 1.0),
        family_migration=(0.001, 1.0),
        miscount=(0.002, 1.0),
    )
    middle = [design for design in pairs if 1970 < design.pair.dates[0] < 2000]
    fewer = sample_of(middle, [1.0] * len(middle))
    errors = learn_errors(judged(terms, table, scales), fewer, table.covariates, 0.05)
    errors = replace(errors, terms=errors.terms[1:])
    return Candidate("adjusted", "adjusted estimates", T("WADJ", 0.2), table, errors)


def exact(periods: list[Design]) -> Candidate:
    """A closed population under any smooth hazard, as in a simulation. Infancy is free, and so is
    Makeham's constant, which shows where other mortality is least."""
    table = learn_table(sample_of(periods, [1.0] * len(periods)), ["youth"])
    ages = np.r_[0, 1, 2, 3, 5, 7, np.arange(10, 50, 4), np.arange(50, 111, 6)].astype(float)
    profile = 0.5 + 0.5 / (1 + np.exp((ages - 50) / 10))
    constant = 2 * np.exp(-ages / 30) * (ages > 0)
    covariance = both_sexes(profile, smoother_matern(stretched(ages) / 2), 0.85)
    covariance += both_sexes(constant, 1.0, 0.85) + both_sexes(1.0 * (ages == 0), 1.0, 0.85)
    terms = [
        term("departure", "departure", "hazard", ages, covariance, int(T("RX", 32)), False),
        *noises(graduation="graduation"),
    ]
    scales = dict(model_table=(T("XM", 1.2), 0.25), departure=(T("XD", 0.5), T("XS", 0.6)), graduation=(0.003, 1.3))
    description = "exact counts of a closed population"
    return Candidate("exact", description, T("WX", 0.2), table, judged(terms, table, scales), False, 0.0)
