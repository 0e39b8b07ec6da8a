"""The web application: its life cycle, its limit on bodies, and how failures become responses."""

import logging
import signal
import socket
import sys
from contextlib import suppress

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pairofcleats import __version__
from pairofcleats.errors import PairOfCleatsError, os_errors
from pairofcleats.git.repository import require_recent_git
from pairofcleats.report.terminal import printable
from pairofcleats.service import metrics, models, routes, webhook_routes
from pairofcleats.service.access import Service
from pairofcleats.service.backends import open_backends
from pairofcleats.service.faults import public_message
from pairofcleats.service.health import Health
from pairofcleats.service.jobs import Busy
from pairofcleats.service.log import log
from pairofcleats.service.queries import Queries
from pairofcleats.service.removal import record_stores
from pairofcleats.service.runner import Runner
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.service.webhooks import MAX_EVENT_BYTES

MAX_BODY_BYTES = 16 << 10

_STATUSES = {
    "INVALID_REQUEST": 400,
    "UNAUTHORIZED": 401,
    "NOT_FOUND": 404,
    "NO_INDEX": 409,
    "QUEUE_OVERLOADED": 429,
}


def create_app() -> FastAPI:
    # The interactive pages are off, because they load their scripts from other hosts.
    app = FastAPI(title="pairofcleats", version=__version__, docs_url=None, redoc_url=None)
    failure = {"model": models.Failure}
    for router in (routes.router, webhook_routes.router):
        app.include_router(router, responses={"4XX": failure, "5XX": failure})
    app.add_middleware(_BodyLimit)
    app.add_middleware(metrics.CountRequests)
    for kind in (PairOfCleatsError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _failure)
    return app


def serve(settings: ServiceSettings, host: str, port: int) -> None:
    require_recent_git()
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    with os_errors("listen on", f"{host}:{port}", "Choose another --host or --port."):
        listener = socket.create_server((host, port), family=family)
    logging.basicConfig(format="%(asctime)s %(message)s")
    log.setLevel(logging.INFO)
    # uvicorn raises a signal again once it has stopped, and that must let the workers be closed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with listener, open_backends(settings) as backends:
        with suppress(PairOfCleatsError):
            backends.cluster.connect()
        record_stores(backends)
        app, runner, health = create_app(), Runner(backends), Health(backends)
        app.state.service = Service(backends, runner, Queries(backends), health)
        metrics.registry.register(metrics.Gauges(backends.database, health))
        with runner.running():
            log.info("Listening on http://%s:%d", host, listener.getsockname()[1])
            # The access log is off: its lines would hold tenants' queries.
            config = uvicorn.Config(
                app, log_level="warning", access_log=False, timeout_graceful_shutdown=10
            )
            uvicorn.Server(config).run([listener])


def _failure(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, RequestValidationError):
        # Only where and what: the input itself may be a secret in the wrong place.
        first = error.errors()[0]
        status, code = 400, "INVALID_REQUEST"
        message = f"{'.'.join(map(str, first['loc']))}: {first['msg']}."
    elif isinstance(error, HTTPException):
        status, message = error.status_code, error.detail
        code = "NOT_FOUND" if status == 404 else "INVALID_REQUEST"
    else:
        is_ours = isinstance(error, PairOfCleatsError)
        code = error.code if isinstance(error, PairOfCleatsError) else "INTERNAL"
        message = public_message(error)
        status = 409 if isinstance(error, Busy) else _STATUSES.get(code, 503 if is_ours else 500)
        if status >= 500:
            log.warning("A request failed: %s: %s", type(error).__name__, printable(str(error)))
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
    return JSONResponse({"ok": False, "code": code, "message": message}, status, headers)


class _BodyLimit:
    """Counts what arrives, because a chunked request declares no length."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_event = scope.get("path", "").startswith(webhook_routes.DELIVERIES)
        size, limit = 0, MAX_EVENT_BYTES if is_event else MAX_BODY_BYTES

        async def counted() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > limit:
                raise HTTPException(413, f"The body is over the limit of {limit >> 10:,} KiB.")
            return message

        await self._app(scope, counted, send)
