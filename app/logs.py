"""Log lines on stderr: JSON for a collector, or text for someone at a terminal."""

import json
import logging
import sys
from datetime import UTC, datetime
from typing import Any, Literal

LogFormat = Literal["auto", "json", "text"]
_LOGGER = logging.getLogger("skillmix")


def log(event: str, level: int = logging.INFO, **facts: object) -> None:
    """Facts are ids and figures, never names. An error carries the exception being handled."""
    _LOGGER.log(level, event, extra={"facts": facts}, exc_info=level >= logging.ERROR)


def configure(log_format: LogFormat) -> None:
    as_text = log_format == "text" or (log_format == "auto" and sys.stderr.isatty())
    handler = logging.StreamHandler()
    handler.setFormatter(_Text() if as_text else _Json())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    # A terminal stays quiet, so that the address and the first link do not scroll away.
    _LOGGER.setLevel(logging.WARNING if as_text and log_format == "auto" else logging.INFO)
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
