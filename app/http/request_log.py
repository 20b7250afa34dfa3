"""A log line per request."""

import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.logs import log


class RequestLog:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = time.perf_counter()
        status = 500

        async def send_noted(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self.app(scope, receive, send_noted)
        finally:
            # The route's pattern and not the path, which may hold a link's or a feed's secret.
            if scope["type"] == "http" and (route := getattr(scope.get("route"), "path", None)):
                ids = {key: id_ for key, id_ in scope["path_params"].items() if key.endswith("_id")}
                prefix = scope["path"].rsplit("/", route.count("/"))[0]
                spent = round(1000 * (time.perf_counter() - started), 1)
                log(
                    "request",
                    method=scope["method"],
                    route=prefix + route,
                    status=status,
                    ms=spent,
                    **ids,
                )
