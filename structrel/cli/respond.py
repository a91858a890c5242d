"""`structrel respond`: a building's peak storey drifts under a scaled record, as CSV."""

import argparse
from pathlib import Path

from structrel.cli.spectrum import add_record_arguments
from structrel.frames.building_file import read_building
from structrel.frames.dynamics import TimeHistory
from structrel.frames.options import SolverOptions
from structrel.motions.readers import read_record
from structrel.studies.tables import print_result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("building", type=Path, metavar="BUILDING", help="a building's YAML file")
    add_record_arguments(parser)
    parser.add_argument("--scale", type=float, nargs="+", default=[1.0], metavar="F")


def run(args: argparse.Namespace) -> None:
    building = read_building(args.building)
    record = read_record(args.record, args.units, args.dt, args.component)
    history = TimeHistory(building, record.acceleration, record.dt, SolverOptions())
    responses = [(scale, history.run(scale)) for scale in args.scale]
    print_result(
        {"scale": scale, "storey": storey, "peak_drift": drift, "status": response.status}
        for scale, response in responses
        for storey, drift in enumerate(response.peak_drifts, 1)
    )
