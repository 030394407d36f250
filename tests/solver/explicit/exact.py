"""An exact solver's verdict on a problem, reached through its LP file."""

import highspy
import numpy as np

from solver.explicit.lp import write_lp


def proved_optimum(problem, folder, names=None):
    """The objective and the point, or None if HiGHS proves that there is none."""
    path = folder / "problem.lp"
    write_lp(problem, path, names=names)
    highs = highspy.Highs()
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0)):
        highs.setOptionValue(option, value)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue(), np.round(highs.getSolution().col_value[: problem.size])
