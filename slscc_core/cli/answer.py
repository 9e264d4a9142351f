"""How `slscc solve` and `slscc plan` hand over one item's plan."""

import argparse
import json
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from slscc_core.cli import INFEASIBLE

if TYPE_CHECKING:
    from slscc_core.model.result import Result
    from slscc_core.planning.plan import Plan
    from slscc_core.planning.working_case import WorkingCase


def hand_over(
    args: argparse.Namespace,
    answer: "Result | Plan",
    remarks: Sequence[str],
    work: "WorkingCase | None" = None,
) -> int:
    """Write and print the answer, and return the exit status. A workbook keeps the forecast of `work`."""
    from slscc_core.exports.files import write_answer
    from slscc_core.model.result import Result
    from slscc_core.model.result_text import report_text

    result = answer if isinstance(answer, Result) else answer.result
    assert answer.case is not None
    try:
        if args.out:
            write_answer(args.out, answer, remarks, decimal_comma=args.decimal_comma, work=work)
    finally:  # neither a failed print nor a failed write loses the other
        print(
            json.dumps(answer.to_dict())
            if args.json
            else "\n".join([report_text(answer.case, result), *[""] * bool(remarks), *remarks])
        )
    if result.shortfall and args.json:
        print(f"slscc: {args.file}: {result.shortfall.message}", file=sys.stderr)
    return INFEASIBLE if result.shortfall else 0
