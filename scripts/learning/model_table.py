"""A model life table: a bent curve through the logits of life tables, the principal components of
what the curve leaves, and a regression of their coefficients on the covariates."""

from dataclasses import dataclass

import numpy as np

from learning.regression import Covariates, Regression, Sample, describe_covariates, regress
from learning.schedules import NODES, principal_patterns
from populations import Array

PATTERNS = 8
MOST_PERSISTENCE = 0.95


@dataclass(frozen=True)
class ModelTable:
    covariates: Covariates
    centre: Array
    bend: Array
    trend: Array
    pattern: Array  # the first is the slope by level
    coefficients: Regression
    persistence: Array
    leftover: Array  # the covariance of the logits that the patterns do not reach

    @property
    def covariance(self) -> Array:
        """Of the logits, given the covariates."""
        return self.pattern.T @ self.coefficients.covariance @ self.pattern


def persistence_of(residual: Array, covariance: Array, sample: Sample) -> Array:
    """Over ten years, of the independent combinations that Cholesky's factor gives."""
    standard = np.linalg.solve(np.linalg.cholesky(covariance), residual.T).T
    index = np.array(sample.successive())
    weight, one, later = sample.weight[index], standard[index], standard[index + 1]
    correlation = weight @ (one * later) / np.sqrt((weight @ one**2) * (weight @ later**2))
    years = np.average(sample.years_to_next(), weights=weight)
    return np.asarray((correlation.clip(0) ** (10 / years)).clip(0, MOST_PERSISTENCE))


def trend_of(logits: Array, sample: Sample) -> Array:
    index = np.array(sample.successive())
    weight = sample.weight[index]
    return np.asarray(
        weight @ (logits[index + 1] - logits[index]) / (weight @ sample.years_to_next())
    )


def learn_table(sample: Sample, names: list[str]) -> ModelTable:
    weight = sample.weight
    logits = np.array([design.logits for design in sample.designs])
    level = logits[:, np.tile(NODES < 65, 2)].mean(axis=1)
    level -= weight @ level
    level /= np.sqrt(weight @ level**2)
    basis = np.c_[np.ones_like(level), level, np.hypot(1, level) - 1]
    centre, slope, bend = curve = np.linalg.solve(basis.T * weight @ basis, basis.T * weight @ logits)

    stray = logits - basis @ curve
    patterns = principal_patterns(stray.T * weight @ stray, PATTERNS)
    scores = stray @ np.linalg.pinv(patterns)
    left = stray - scores @ patterns
    covariates = describe_covariates(names, sample)
    coefficients, residual = regress(covariates, np.c_[level, scores], sample)
    return ModelTable(
        covariates,
        centre,
        bend,
        trend_of(logits, sample),
        np.vstack([slope, patterns]),
        coefficients,
        persistence_of(residual, coefficients.covariance, sample),
        left.T * weight @ left,
    )
