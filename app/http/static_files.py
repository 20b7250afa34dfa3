"""The static files, with each style sheet and script compressed once and not for each visitor."""

import gzip
import os
from functools import lru_cache
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.staticfiles import PathLike, StaticFiles
from starlette.types import Scope


@lru_cache(maxsize=256)
def _compressed(path: Path, _modified: int) -> bytes:
    return gzip.compress(path.read_bytes(), 6)


class CompressedFiles(StaticFiles):
    def file_response(
        self, full_path: PathLike, stat_result: os.stat_result, scope: Scope, status_code: int = 200
    ) -> Response:
        plain = super().file_response(full_path, stat_result, scope, status_code)
        path, asked = Path(full_path), Headers(scope=scope)
        if path.suffix not in (".css", ".js"):
            return plain
        plain.headers["Vary"] = "Accept-Encoding"
        if plain.status_code != 200 or "gzip" not in asked.get("accept-encoding", ""):
            return plain
        kept = {
            name: plain.headers[name] for name in ("content-type", "etag", "last-modified", "vary")
        }
        body = _compressed(path, stat_result.st_mtime_ns)
        return Response(body, headers=kept | {"Content-Encoding": "gzip"})
