"""The routes. Each takes its tenant from the API key, and passes it to every look-up."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

import msgspec
import sqlalchemy as sa
from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import StreamingResponse
from prometheus_client.exposition import choose_encoder
from pydantic import Field

from pairofcleats.report.terminal import printable
from pairofcleats.service import jobs, metrics, models, paging, projects
from pairofcleats.service.access import GitToken, Here, Service, Tenant, require_operator
from pairofcleats.sync.database import batches
from pairofcleats.sync.graph import Node


class _JobKey(NamedTuple):
    queued_at: float
    id: Annotated[str, msgspec.Meta(pattern="^[0-9a-f]+$")]


Limit = Annotated[int | None, Query(ge=1, le=1000, description="Default: the whole list.")]
Cursor = Annotated[str | None, Query(description="The `nextCursor` of the page before.")]
Name = Annotated[str, Query(max_length=2000, pattern=r"^[^\x00]*$")]
File = Annotated[str | None, Query(max_length=5000)]
Paths = Annotated[
    tuple[Annotated[str, Field(max_length=200)], ...],
    Query(max_length=20, description="A file, folder or glob. `:!GLOB` leaves files out."),
]
Older = Annotated[str, Query(alias="from", pattern="^[0-9a-f]{7,64}$")]
Newer = Annotated[str | None, Query(alias="to", pattern="^[0-9a-f]{7,64}$")]

router = APIRouter()


@router.post("/index", status_code=202)
def index(service: Here, tenant: Tenant, body: models.IndexRequest, token: GitToken) -> models.Job:
    """Index what changed on a repository's branch."""
    return _submit(service, tenant, body, token, full=False)


@router.post("/reindex", status_code=202)
def reindex(
    service: Here, tenant: Tenant, body: models.IndexRequest, token: GitToken
) -> models.Job:
    """Parse and embed every file again."""
    return _submit(service, tenant, body, token, full=True)


@router.get("/jobs", response_model_exclude_unset=True)
def list_jobs(
    service: Here,
    tenant: Tenant,
    repo_id: Annotated[str | None, Query(alias="repoId")] = None,
    state: models.State | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    cursor: Cursor = None,
) -> models.Jobs:
    """The tenant's jobs, newest first."""
    before = paging.key_in(cursor, _JobKey) if cursor else None
    with service.backends.database.reading() as connection:
        project = repo_id and projects.get_project(connection, tenant, repo_id).id
        rows = jobs.list_jobs(
            connection, tenant, limit + 1, project=project, state=state, before=before
        )
    rows, more = paging.cut(rows, lambda row: _JobKey(row.queued_at, row.id), limit)
    return models.Jobs(jobs=[_job(row) for row in rows], **more)


@router.get("/jobs/{job_id}")
def job(service: Here, tenant: Tenant, job_id: str) -> models.Job:
    with service.backends.database.reading() as connection:
        return _job(jobs.get_job(connection, tenant, job_id))


@router.get("/repos", response_model_exclude_unset=True)
def repos(
    service: Here, tenant: Tenant, limit: Limit = None, cursor: Cursor = None
) -> models.Repos:
    with service.backends.database.reading() as connection:
        owned = projects.of_tenant(connection, tenant)
        some, more = paging.page(owned, lambda each: (each.url,), tuple[str], limit, cursor)
        return models.Repos(repos=[_repo(service, connection, each) for each in some], **more)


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
    path: Paths = (),
    limit: Annotated[int, Query(ge=1, le=200)] = 10,
) -> models.Hits:
    warnings: list[str] = []
    paths = [each for each in path if each]
    project, hits = service.queries.search(tenant, repo_id, q, paths, limit, warnings.append)
    return models.Hits.model_validate(
        {"commit": project.last_indexed_commit, "results": hits, "warnings": warnings}
    )


@router.get("/repos/{repo_id}/callers", response_model_exclude_unset=True)
def callers(
    service: Here,
    tenant: Tenant,
    repo_id: str,
    symbol: Name,
    file: File = None,
    limit: Limit = None,
    cursor: Cursor = None,
) -> models.Symbols:
    project, nodes = service.queries.neighbours(tenant, repo_id, symbol, file, callers=True)
    return _symbols(project, nodes, limit, cursor)


@router.get("/repos/{repo_id}/callees", response_model_exclude_unset=True)
def callees(
    service: Here,
    tenant: Tenant,
    repo_id: str,
    symbol: Name,
    file: File = None,
    limit: Limit = None,
    cursor: Cursor = None,
) -> models.Symbols:
    project, nodes = service.queries.neighbours(tenant, repo_id, symbol, file, callers=False)
    return _symbols(project, nodes, limit, cursor)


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
    """Whether each store, the workers and the embedder answer. It needs no key."""
    checks = service.health.checks()
    response.status_code = 200 if all(checks.values()) else 503
    return models.Health(ok=all(checks.values()), checks=checks)


@router.get("/metrics", dependencies=[Depends(require_operator)], response_class=Response)
def scrape(request: Request) -> Response:
    """For Prometheus. It takes the operator's `metricsToken`, and no tenant's key."""
    encode, content_type = choose_encoder(request.headers.get("Accept", ""))
    return Response(encode(metrics.registry), headers={"Content-Type": content_type})


def _submit(
    service: Service, tenant: str, body: models.IndexRequest, token: str | None, *, full: bool
) -> models.Job:
    asked = jobs.Asked(full, body.branch, body.ref and printable(body.ref)[:300])
    return job(service, tenant, service.runner.submit(tenant, body.url, asked, token))


def _job(row: jobs.Job) -> models.Job:
    derived = {
        "job_id": row.id,
        "repo_id": row.project,
        "branch": row.branch or row.asked_branch,
        "progress": models.Progress.model_validate_json(row.progress or jobs.progress("queued")),
        "counts": row.counts and models.Counts.model_validate_json(row.counts),
    }
    return models.Job.model_validate({**row._mapping, **derived})


def _symbols(
    project: projects.Project, nodes: Sequence[Node], limit: int | None, cursor: str | None
) -> models.Symbols:
    some, more = paging.page(nodes, lambda node: node, Node, limit, cursor)
    found = {"commit": project.last_indexed_commit, "results": some}
    return models.Symbols.model_validate(found | more)


def _repo(service: Service, connection: sa.Connection, project: projects.Project) -> models.Repo:
    labels = project.store(service.backends.database).labels(connection)
    commits = list(dict.fromkeys(label.commit for _, label in reversed(labels)))[::-1]
    return models.Repo.model_validate(
        {**project._asdict(), "repo_id": project.id, "commits": commits}
    )
