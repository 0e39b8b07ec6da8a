"""The routes. Each takes its tenant from the API key, and passes it to every look-up."""

from typing import Annotated, Any, NamedTuple

import sqlalchemy as sa
from fastapi import APIRouter, Depends, Header, Query, Request, Response
from fastapi.responses import StreamingResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from pairofcleats.errors import InvalidRequest, PairOfCleatsError
from pairofcleats.service import jobs, models, projects
from pairofcleats.service.backends import Backends
from pairofcleats.service.queries import Queries
from pairofcleats.service.runner import Runner
from pairofcleats.service.tenants import tenant_of
from pairofcleats.sync.database import batches


class Unauthorised(PairOfCleatsError):
    code = "UNAUTHORIZED"


class Service(NamedTuple):
    backends: Backends
    runner: Runner
    queries: Queries


def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Here = Annotated[Service, Depends(_service)]


def _tenant(
    service: Here,
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))],
) -> str:
    tenant = tenant_of(service.backends.database, bearer.credentials) if bearer else None
    if tenant is None:
        raise Unauthorised("Send a valid API key, as `Authorization: Bearer KEY`.")
    return tenant


Tenant = Annotated[str, Depends(_tenant)]
Token = Annotated[
    str | None, Header(alias="X-Git-Token", description="A token, or USER:TOKEN. Never stored.")
]
Name = Annotated[str, Query(max_length=2000, pattern=r"^[^\x00]*$")]
File = Annotated[str | None, Query(max_length=5000)]
Older = Annotated[str, Query(alias="from", pattern="^[0-9a-f]{7,64}$")]
Newer = Annotated[str | None, Query(alias="to", pattern="^[0-9a-f]{7,64}$")]

router = APIRouter(responses={"4XX": {"model": models.Failure}, "5XX": {"model": models.Failure}})


@router.post("/index", status_code=202)
def index(
    service: Here, tenant: Tenant, body: models.IndexRequest, token: Token = None
) -> models.Job:
    """Index what changed on a repository's branch."""
    return job(
        service,
        tenant,
        service.runner.submit(tenant, body.url, body.branch, _checked(token), full=False),
    )


@router.post("/reindex", status_code=202)
def reindex(
    service: Here, tenant: Tenant, body: models.IndexRequest, token: Token = None
) -> models.Job:
    """Parse and embed every file again."""
    return job(
        service,
        tenant,
        service.runner.submit(tenant, body.url, body.branch, _checked(token), full=True),
    )


@router.get("/jobs/{job_id}")
def job(service: Here, tenant: Tenant, job_id: str) -> models.Job:
    with service.backends.database.reading() as connection:
        row = jobs.get_job(connection, tenant, job_id)
    parsed = {
        "progress": models.Progress.model_validate_json(row.progress or "{}"),
        "counts": row.counts and models.Counts.model_validate_json(row.counts),
    }
    return models.Job.model_validate(
        {**row._mapping, **parsed, "job_id": row.id, "repo_id": row.project}
    )


@router.get("/repos")
def repos(service: Here, tenant: Tenant) -> models.Repos:
    with service.backends.database.reading() as connection:
        return models.Repos(
            repos=[_repo(service, connection, p) for p in projects.of_tenant(connection, tenant)]
        )


@router.get("/repos/{repo_id}")
def repo(service: Here, tenant: Tenant, repo_id: str) -> models.Repo:
    with service.backends.database.reading() as connection:
        return _repo(service, connection, projects.get_project(connection, tenant, repo_id))


@router.delete("/repos/{repo_id}", status_code=204)
def delete(service: Here, tenant: Tenant, repo_id: str) -> None:
    """Remove a repository from every store."""
    service.runner.delete(tenant, repo_id)


@router.get("/repos/{repo_id}/search")
def search(
    service: Here,
    tenant: Tenant,
    repo_id: str,
    q: Annotated[str, Query(max_length=4000)],
    path: Annotated[
        str | None, Query(max_length=200, description="A file, folder or glob.")
    ] = None,
    limit: Annotated[int, Query(ge=1, le=200)] = 10,
) -> models.Hits:
    project, hits = service.queries.search(tenant, repo_id, q, [path] if path else [], limit)
    return models.Hits.model_validate({"commit": project.last_indexed_commit, "results": hits})


@router.get("/repos/{repo_id}/callers")
def callers(
    service: Here, tenant: Tenant, repo_id: str, symbol: Name, file: File = None
) -> models.Symbols:
    project, nodes = service.queries.neighbours(tenant, repo_id, symbol, file, callers=True)
    return models.Symbols.model_validate({"commit": project.last_indexed_commit, "results": nodes})


@router.get("/repos/{repo_id}/callees")
def callees(
    service: Here, tenant: Tenant, repo_id: str, symbol: Name, file: File = None
) -> models.Symbols:
    project, nodes = service.queries.neighbours(tenant, repo_id, symbol, file, callers=False)
    return models.Symbols.model_validate({"commit": project.last_indexed_commit, "results": nodes})


@router.get("/repos/{repo_id}/diff")
def diff(
    service: Here, tenant: Tenant, repo_id: str, old: Older, new: Newer = None
) -> dict[str, Any]:
    """The summary of the diff of two kept commits. `to` defaults to the active one."""
    return service.queries.diff(tenant, repo_id, old, new).to_dict()


@router.get("/repos/{repo_id}/diff/events", response_class=StreamingResponse)
def events(
    service: Here, tenant: Tenant, repo_id: str, old: Older, new: Newer = None
) -> StreamingResponse:
    """The same diff's events, as JSONL."""
    lines = service.queries.diff(tenant, repo_id, old, new).lines()
    return StreamingResponse(map(b"".join, batches(lines, 200)), media_type="application/x-ndjson")


@router.get("/health", responses={503: {"model": models.Health}})
def health(service: Here, response: Response) -> models.Health:
    """Whether each store and the workers answer. It needs no key."""
    checks = service.backends.health()
    response.status_code = 200 if all(checks.values()) else 503
    return models.Health(ok=all(checks.values()), checks=checks)


def _repo(service: Service, connection: sa.Connection, project: projects.Project) -> models.Repo:
    labels = project.store(service.backends.database).labels(connection)
    commits = list(dict.fromkeys(label.commit for _, label in reversed(labels)))[::-1]
    return models.Repo.model_validate(
        {**project._asdict(), "repo_id": project.id, "commits": commits}
    )


def _checked(token: str | None) -> str | None:
    if token and not (token.isascii() and token.isprintable() and len(token) <= 4096):
        raise InvalidRequest("X-Git-Token must be printable ASCII, of at most 4,096 characters.")
    return token
