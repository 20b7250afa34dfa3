"""Users on a real `skillmix serve`. Each part takes under two minutes."""

import argparse
import tempfile
from pathlib import Path

from app.config import Settings
from app.db.connect import open_database
from benchmarks.load import managers, staff

PARTS = ("managers", "sizes", "staff")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="by default, one after the other")
    parser.add_argument("--users", type=int, default=50, help="managers at once")
    parser.add_argument("--seconds", type=float, default=40, help="of the managers' longest load")
    parser.add_argument("--staff", type=int, default=300)
    parser.add_argument("--within", type=float, default=60, help="seconds in which all staff look")
    chosen = parser.parse_args()
    for part in [chosen.part] if chosen.part else PARTS:
        with (
            tempfile.TemporaryDirectory() as folder,
            open_database(Settings(data_dir=Path(folder), database_url=None)) as database,
        ):
            if part == "managers":
                managers.crowd(database, chosen.users, chosen.seconds)
            elif part == "sizes":
                managers.sizes(database, chosen.seconds)
            else:
                staff.after_publishing(database, chosen.staff, chosen.within)


if __name__ == "__main__":
    main()
