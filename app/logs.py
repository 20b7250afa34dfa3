"""Log lines on stderr: JSON for a collector, or text for someone at a terminal."""

import json
import logging
import sys
from datetime import UTC, datetime
from typing import Any, Literal

LogFormat = Literal["auto", "json", "text", "quiet"]
_LOGGER = logging.getLogger("skillmix")


def log(event: str, level: int = logging.INFO, **facts: object) -> None:
    """Facts are ids and figures, never names. An error carries the exception being handled."""
    _LOGGER.log(level, event, extra={"facts": facts}, exc_info=level >= logging.ERROR)


def cause_of(error: BaseException) -> str:
    """One line on the error at the bottom of a chain, for a fault that needs no traceback."""
    while error.__cause__:
        error = error.__cause__
    first_line = str(error).partition("\n")[0]
    return f"{type(error).__name__}: {first_line[:300]}"


def configure(log_format: LogFormat) -> None:
    if log_format == "auto":
        log_format = "quiet" if sys.stderr.isatty() else "json"
    handler = logging.StreamHandler()
    handler.setFormatter(_Json() if log_format == "json" else _Text())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    # A terminal stays quiet, so that the address and the first link do not scroll away.
    _LOGGER.setLevel(logging.WARNING if log_format == "quiet" else logging.INFO)
    logging.getLogger("psycopg").setLevel(logging.ERROR)  # it warns at every reconnection


def _facts(record: logging.LogRecord) -> dict[str, Any]:
    return getattr(record, "facts", {})


class _Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "event": record.getMessage().strip(),
            **_facts(record),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


class _Text(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        facts = "".join(f" {name}={value}" for name, value in _facts(record).items())
        return f"{self.formatTime(record, '%H:%M:%S')} {record.levelname} {record.message}{facts}"
