"""Other libraries' algorithms as drivers. They get blank data, since the oracle answers."""

import io
from contextlib import redirect_stdout
from typing import Any

import numpy as np
import pandas as pd

from ciaxioms.auditing.adapters import for_causal_learn, for_pgmpy
from ciaxioms.support.extras import require_extra


def causal_learn_pc(oracle: Any, variables: list[Any]) -> Any:
    pc = require_extra("causallearn.search.ConstraintBased.PC", "causal-learn").pc
    return pc(_blank(variables), 0.05, for_causal_learn(oracle), show_progress=False)


def causal_learn_fci(oracle: Any, variables: list[Any]) -> Any:
    fci = require_extra("causallearn.search.ConstraintBased.FCI", "causal-learn").fci
    with redirect_stdout(io.StringIO()):  # it prints some of its edges
        return fci(_blank(variables), for_causal_learn(oracle), show_progress=False)


def pgmpy_pc(oracle: Any, variables: list[Any]) -> Any:
    """Its default variant, in one thread so that the order of tests repeats, and to any depth."""
    pc = require_extra("pgmpy.causal_discovery", "pgmpy").PC(
        ci_test=for_pgmpy(oracle),
        max_cond_vars=len(variables),
        n_jobs=1,
        show_progress=False,
    )
    return pc.fit(pd.DataFrame(_blank(variables), columns=variables))


def _blank(variables: list[Any]) -> Any:
    return np.zeros((len(variables), len(variables)))
