"""The routes that set a repository's webhook up, and the one that its git host calls."""

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from pairofcleats.service import jobs, models, projects, webhooks
from pairofcleats.service.access import GitToken, Here, Service, Tenant
from pairofcleats.service.faults import Unauthorised
from pairofcleats.service.projects import Project

DELIVERIES = "/webhooks/"
_REFUSAL = "The signature is wrong, or there is no such webhook."

router = APIRouter()


@router.post("/repos/{repo_id}/webhook", status_code=201)
def add_webhook(
    service: Here, tenant: Tenant, repo_id: str, body: models.WebhookRequest | None = None
) -> models.Webhook:
    """Set the secret with which the git host signs its push events. It replaces any earlier one."""
    secret = body.secret if body and body.secret else webhooks.new_secret()
    with service.backends.database.writing() as connection:
        projects.set_webhook_secret(connection, tenant, repo_id, secret)
    return models.Webhook(path=DELIVERIES + repo_id, secret=secret)


@router.delete("/repos/{repo_id}/webhook", status_code=204)
def delete_webhook(service: Here, tenant: Tenant, repo_id: str) -> None:
    with service.backends.database.writing() as connection:
        projects.set_webhook_secret(connection, tenant, repo_id, None)


@router.post(DELIVERIES + "{repo_id}", responses={202: {"model": models.Delivery}})
async def deliver(
    service: Here, repo_id: str, request: Request, response: Response, token: GitToken
) -> models.Delivery:
    """Take an event from GitHub or GitLab. Its signature stands in for the API key."""
    project, secret = await run_in_threadpool(_webhook, service, repo_id)
    body = await request.body()

    def take() -> models.Delivery:
        if not webhooks.is_genuine(secret, request.headers, body):
            raise Unauthorised(_REFUSAL)
        push = webhooks.pushed(request.headers, body)
        if push is None:
            return models.Delivery(ignored="The event is not a push of commits to a branch.")
        if not _concerns(service, project, push):
            return models.Delivery(ignored="The push is to a branch that is not indexed.")
        response.status_code = 202
        return models.Delivery(job_id=service.runner.submit_push(project, token))

    return await run_in_threadpool(take)


def _webhook(service: Service, repo_id: str) -> tuple[Project, str]:
    with service.backends.database.reading() as connection:
        project = projects.of_active_tenant(connection, repo_id)
    if not (project and project.webhook_secret):
        raise Unauthorised(_REFUSAL)
    return project, project.webhook_secret


def _concerns(service: Service, project: Project, push: webhooks.Push) -> bool:
    if push.branch == project.branch or (push.is_default and project.may_follow_default):
        return True
    with service.backends.database.reading() as connection:
        return push.branch in jobs.asked_branches(connection, project.id)
