"""How the time to read a spreadsheet grows with its size, and how fast hostile ones are refused."""

import argparse
import datetime as dt
import io
import random
import resource
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice

import psutil
import xlsxwriter

from app import limits
from app.errors import Refusal
from app.sheets.choices import Kind
from app.sheets.reader import read
from benchmarks.measure import print_table

Rows = Iterable[Sequence[object]]


def demand_rows(count: int) -> Iterator[Sequence[object]]:
    rng = random.Random(0)
    days = (str(dt.date(2010, 1, 1) + dt.timedelta(days=n)) for n in range(count))
    yield "date", "task", "amount"
    yield from islice(((d, f"Q{q}", rng.randrange(900)) for d in days for q in range(200)), count)


def matrix_rows(people: int) -> Iterator[Sequence[object]]:
    rng = random.Random(0)
    yield "Name", *(f"Station {n}" for n in range(limits.TASKS))
    yield from ((f"Person {n}", *rng.choices(range(5), k=limits.TASKS)) for n in range(people))


def as_csv(rows: Rows) -> bytes:
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


def as_xlsx(rows: Rows, stray: tuple[int, int] | None = None) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        if stray:
            sheet.write(*stray, "x")
    return stream.getvalue()


def unpacking_to_a_gigabyte() -> bytes:
    stream = io.BytesIO(as_xlsx(matrix_rows(2)))
    with (
        zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(1024):
            member.write(bytes(2**20))
    return stream.getvalue()


def timed(kind: Kind, data: bytes) -> tuple[float, str]:
    """CPU seconds, those of the capped child included, and the outcome."""

    def spent() -> float:
        child = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.thread_time() + child.ru_utime + child.ru_stime

    before, outcome = spent(), "read"
    try:
        read(kind, data)
    except Refusal as refusal:
        outcome = str(refusal).split(". ")[0]
    return spent() - before, outcome


def growth(rows: int) -> Iterator[Sequence[object]]:
    cases: list[tuple[Kind, Callable[[int], Rows], Callable[[Rows], bytes], int]] = [
        ("demand", demand_rows, as_csv, rows),
        ("demand", demand_rows, as_xlsx, rows),
        ("matrix", matrix_rows, as_csv, limits.WORKERS),
        ("matrix", matrix_rows, as_xlsx, limits.WORKERS),
    ]
    for kind, make, save, size in cases:
        small, _ = timed(kind, save(make(size // 10)))
        data = save(make(size))
        (large, outcome), megabytes = with_peak_memory(lambda: timed(kind, data))  # noqa: B023
        label = f"{kind}, {save.__name__[3:].upper()}, {size:,} rows"
        yield (
            label,
            f"{len(data) / 2**20:.1f}",
            f"{large:.1f}",
            f"{large / small:.1f}",
            megabytes,
            outcome,
        )


def refusals() -> Iterator[Sequence[object]]:
    baseline, _ = timed("matrix", as_xlsx(matrix_rows(2)))
    for label, data in {
        "21 MB of text": bytes(21 * 2**20),
        "one line of 10 million cells": b"a," * 10_000_000,
        "a workbook that unpacks to 1 GB": unpacking_to_a_gigabyte(),
        "a workbook with a cell at XFD1048576": as_xlsx(matrix_rows(2), (1_048_575, 16_383)),
        "a matrix of 20,000 people": as_csv(matrix_rows(20_000)),
    }.items():
        (seconds, outcome), megabytes = with_peak_memory(lambda: timed("matrix", data))  # noqa: B023
        yield label, f"{seconds:.2f}", f"{seconds / baseline:.1f}", megabytes, outcome


def with_peak_memory(call: Callable[[], tuple[float, str]]) -> tuple[tuple[float, str], int]:
    """The call's value, and the megabytes that its child was seen to hold, sampled every 20 ms."""
    peak = 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(call)
        while not wait([running], 0.02).done:
            with suppress(psutil.Error):
                for child in psutil.Process().children():
                    if "app.sheets.files.isolation" in child.cmdline():
                        peak = max(peak, child.memory_info().rss)
    return running.result(), peak // 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=limits.DEMAND_ROWS, help="of demand")
    print_table(
        "Reading",
        ["File", "MB", "CPU s", "Times a tenth of the rows", "Reader's MB", "Outcome"],
        growth(parser.parse_args().rows),
    )
    print_table(
        "Refusing",
        ["File", "CPU s", "Times a workbook of 2 people", "Reader's MB", "Outcome"],
        refusals(),
    )


if __name__ == "__main__":
    main()
