"""The sizes that residuals at the known rates cannot show, and that only the fit's errors can set.

tune_prior.py chooses them, and tuning.csv keeps its choice for each fold that is left out.
"""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

from learning.candidates import Candidate

CHOICES = Path(__file__).with_name("tuning.csv")

# Each size is multiplied by a whole power of its ratio.
RATIOS = dict(model_table=1.1, departure=1.4, imitation=1.6, covariate_errors=2.0, widening=1.1)

Powers = dict[str, int]  # by size
Tuning = dict[str, Powers]  # by candidate


def tuned(candidate: Candidate, powers: Powers) -> Candidate:
    factor = {size: ratio ** powers.get(size, 0) for size, ratio in RATIOS.items()}
    errors = candidate.errors
    coefficient = errors.log_scales.coefficient.copy()
    coefficient[:, 0] += np.log([factor.get(cause, 1.0) for cause in errors.causes])
    terms = [
        replace(term, pattern=factor["imitation"] * term.pattern)
        if term.name == "imitation"
        else term
        for term in errors.terms
    ]
    log_scales = replace(errors.log_scales, coefficient=coefficient)
    return replace(
        candidate,
        errors=replace(errors, terms=terms, log_scales=log_scales),
        covariate_errors=factor["covariate_errors"] * candidate.covariate_errors,
        widening=factor["widening"] * candidate.widening,
    )


def label(left_out: int | None) -> str:
    return "none" if left_out is None else str(left_out)


def chosen(left_out: int | None) -> Tuning:
    return {
        row["candidate"]: {size: int(row[size]) for size in RATIOS}
        for row in csv.DictReader(CHOICES.read_text().splitlines())
        if row["left_out"] == label(left_out)
    }
