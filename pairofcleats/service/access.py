"""What a route is given: the service, the tenant whose key was sent, and a git token."""

import hmac
from typing import Annotated, NamedTuple

from fastapi import Depends, Header, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from pairofcleats.errors import InvalidRequest
from pairofcleats.service.backends import Backends
from pairofcleats.service.faults import Unauthorised
from pairofcleats.service.health import Health
from pairofcleats.service.queries import Queries
from pairofcleats.service.runner import Runner
from pairofcleats.service.tenants import tenant_of


class Service(NamedTuple):
    backends: Backends
    runner: Runner
    queries: Queries
    health: Health


def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Here = Annotated[Service, Depends(_service)]
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def _tenant(service: Here, bearer: _Bearer) -> str:
    tenant = tenant_of(service.backends.database, bearer.credentials) if bearer else None
    if tenant is None:
        raise Unauthorised("Send a valid API key, as `Authorization: Bearer KEY`.")
    return tenant


def require_operator(service: Here, bearer: _Bearer) -> None:
    token = service.backends.settings.metrics_token
    if not (token and bearer and hmac.compare_digest(bearer.credentials.encode(), token.encode())):
        raise Unauthorised(
            "Metrics are for the operator. Start the service with PAIROFCLEATS_METRICS_TOKEN, "
            "and send that as `Authorization: Bearer TOKEN`."
        )


def _git_token(
    token: Annotated[
        str | None, Header(alias="X-Git-Token", description="A token, or USER:TOKEN. Never stored.")
    ] = None,
) -> str | None:
    if token and not (token.isascii() and token.isprintable() and len(token) <= 4096):
        raise InvalidRequest("X-Git-Token must be printable ASCII, of at most 4,096 characters.")
    return token


Tenant = Annotated[str, Depends(_tenant)]
GitToken = Annotated[str | None, Depends(_git_token)]
