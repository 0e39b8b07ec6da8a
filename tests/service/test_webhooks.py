"""Push events, signed as GitHub and GitLab sign them."""

import base64
import hmac
import json
import time
from urllib.parse import urlencode

import pytest
import urllib3

from tests.service import SHOP
from tests.sync import SHELF


def github(secret, event, kind="push", encode=str):
    body = encode(json.dumps(event)).encode()
    signature = hmac.new(secret.encode(), body, "sha256").hexdigest()
    return {"X-GitHub-Event": kind, "X-Hub-Signature-256": f"sha256={signature}"}, body


def github_form(secret, event):
    return github(secret, event, encode=lambda text: urlencode({"payload": text}))


def gitlab_token(secret, event):
    return {"X-Gitlab-Event": "Push Hook", "X-Gitlab-Token": secret}, json.dumps(event).encode()


def gitlab_signed(secret, event, age=0):
    body, stamp = json.dumps(event), int(time.time()) - age
    key = base64.b64decode(secret.removeprefix("whsec_"))
    digest = hmac.digest(key, f"some-id.{stamp}.{body}".encode(), "sha256")
    headers = {
        "X-Gitlab-Event": "Push Hook",
        "webhook-id": "some-id",
        "webhook-timestamp": str(stamp),
        "webhook-signature": f"v1,AAAA v1,{base64.b64encode(digest).decode()}",
    }
    return headers, body.encode()


def push(ref="refs/heads/main", **more):
    return {"ref": ref, "after": "1" * 40, "commits": [{"message": "é + & =" * 9000}], **more}


class Hook:
    def __init__(self, client, prefix="repo", token=None, **body):
        self.client, self.repo = client, client.service.new_repo(SHOP, prefix)
        self.route = f"/repos/{client.index(self.repo, token=token)['repoId']}/webhook"
        made = client.call("POST", self.route, body or None).json()
        self.url, self.secret = client.service.url + made["path"], made["secret"]

    def send(self, headers, body):
        with urllib3.PoolManager(retries=False) as http:
            return http.request("POST", self.url, body=body, headers=headers)


@pytest.fixture(scope="module")
def hook(service):
    return Hook(service.new_client())


@pytest.mark.parametrize("sign", [github, github_form, gitlab_token, gitlab_signed])
def test_a_push_is_indexed_if_it_is_signed_with_the_secret(hook, sign):
    commit = hook.repo.commit({f"{sign.__name__}.py": SHELF})
    assert hook.send(*sign("whsec_" + "A" * 43 + "=", push())).status == 401
    response = hook.send(*sign(hook.secret, push()))
    assert response.status == 202
    assert hook.client.wait(response.json())["commit"] == commit


def test_other_deliveries_start_no_job(hook):
    secret, before = hook.secret, hook.client.get("/jobs")
    for status, (headers, body) in [
        (200, github(secret, {"zen": "?"}, "ping")),
        (200, github(secret, push("refs/tags/main"))),
        (200, github(secret, push("refs/heads/dev"))),
        (200, github(secret, push(after="0" * 40))),
        (400, github(secret, [])),
        (401, ({"X-GitHub-Event": "push"}, json.dumps(push()))),
        (401, (github(secret, push())[0], json.dumps(push(after="2" * 40)))),
        (401, (github(secret, push())[0] | {"X-Hub-Signature-256": "é"}, b"")),
        (401, gitlab_signed(secret, push(), age=600)),
        (413, github(secret, "x" * (25 << 20))),
    ]:
        assert hook.send(headers, body).status == status
    assert hook.client.get("/jobs") == before


def test_the_example_in_the_docs_of_github_is_taken_as_signed(client):
    hook = Hook(client, secret="It's a Secret to Everybody")
    signature = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17"
    headers = {"X-GitHub-Event": "ping", "X-Hub-Signature-256": signature}
    assert hook.send(headers, b"Hello, World!").status == 200


def test_a_push_to_a_renamed_default_branch_is_followed(client):
    hook = Hook(client)
    hook.repo.git("branch", "--move", "trunk")
    event = push("refs/heads/trunk", repository={"default_branch": "trunk"})
    assert client.wait(hook.send(*github(hook.secret, event)).json())["branch"] == "trunk"


def test_a_delivery_may_carry_a_git_token(service, client):
    hook = Hook(client, "private", service.git_host.token)
    headers, body = gitlab_token(hook.secret, push())
    job = hook.send(headers | {"X-Git-Token": service.git_host.token}, body).json()
    assert client.wait(job)["state"] == "succeeded"


def test_a_webhook_is_its_tenants_alone_and_ends_with_its_key(service, client):
    hook, other = Hook(client), service.new_client()
    assert [other.call(method, hook.route).status for method in ("POST", "DELETE")] == [404, 404]
    assert hook.secret not in json.dumps(client.get("/repos"))
    assert client.call("DELETE", hook.route).status == 204
    assert hook.send(*gitlab_token(hook.secret, push())).status == 401
    secret = client.call("POST", hook.route).json()["secret"]
    service.tenant("revoke", client.name)
    assert hook.send(*gitlab_token(secret, push())).status == 401
