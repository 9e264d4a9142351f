"""`slscc solve` for a plant file, and what `slscc plan --resources` shares with it."""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from slscc_core.cli import FAILED, INFEASIBLE
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.cli.progress_line import ProgressLine
from slscc_core.cli.series_flags import naming
from slscc_core.runtime.progress import Watch

if TYPE_CHECKING:
    from slscc_core.plant.model import Plant
    from slscc_core.plant.result import PlantResult


def solve_plant_file(args: argparse.Namespace, plant: "Plant") -> int:
    """Solve a plant, hand over the plan and return the exit status."""
    from slscc_core.api.solving import solve
    from slscc_core.exports.files import check_target
    from slscc_core.exports.plant import PLANT_SUFFIXES

    if args.out:
        check_target(args.out, args.file, PLANT_SUFFIXES)
    with naming(args.file):
        result = watched(lambda watch: solve(plant, args.method, args.gap, args.time_limit, watch=watch))
    return hand_over(args, result)


def watched(solve: Callable[[Watch], "PlantResult"]) -> "PlantResult":
    """Solve with the bounds shown on standard error. Ctrl-C gives the best plan so far."""
    from slscc_core.plant.summary import search_step

    with cancel_on_interrupt() as watch, ProgressLine() as line:
        return solve(replace(watch, report=lambda event: line.show(search_step(event))))


def hand_over(args: argparse.Namespace, result: "PlantResult", reading_notes: list[str] | None = None) -> int:
    """Write and print the plan. The status is 3 if nothing can fit, and 1 if nothing was found to."""
    from slscc_core.catalogue.next_run import change_lines
    from slscc_core.exports.plant import write_plant
    from slscc_core.plant.summary import overload_sentences, plant_text, verdict

    extra = {} if reading_notes is None else {"reading_notes": reading_notes}
    changes = change_lines(result.since_last_plan) if result.since_last_plan else []
    try:
        if args.out:
            write_plant(args.out, result, args.decimal_comma, extra)
    finally:  # neither a failed print nor a failed write loses the other
        print(
            json.dumps(result.to_dict() | extra)
            if args.json
            else "\n".join([plant_text(result), *changes, *(reading_notes or ())])
        )
    if args.json and not result.fits:
        print(f"slscc: {args.file}:", verdict(result), *overload_sentences(result), file=sys.stderr)
    return 0 if result.fits else INFEASIBLE if result.status == "infeasible" else FAILED
