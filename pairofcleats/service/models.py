"""The bodies of requests and responses, from which the OpenAPI document is made."""

from typing import Literal

from pydantic import AliasChoices, BaseModel, ConfigDict, Field
from pydantic.alias_generators import to_camel

State = Literal["queued", "running", "succeeded", "failed"]


class _Model(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True, from_attributes=True)


class _Page(_Model):
    next_cursor: str | None = Field(
        None, description="Send it as `cursor` for the next page. The last page has none."
    )


class IndexRequest(_Model):
    url: str = Field(max_length=2000, validation_alias=AliasChoices("url", "repoUrl", "repo_url"))
    branch: str | None = Field(
        None,
        description="It becomes the repository's branch if the job succeeds. "
        "Default: the repository's branch, or for a new one the remote's default.",
    )
    ref: str | None = Field(
        None, description="Any ref stands for the repository's branch. Another gives a warning."
    )


class Progress(_Model):
    phase: str = "queued"
    done: int = 0
    total: int = 0


class Counts(_Model):
    files_added: int
    files_changed: int
    files_removed: int
    chunks_opened: int
    chunks_closed: int
    embedded: int
    reused: int
    shards: int
    warnings: list[str]


class Job(_Model):
    job_id: str
    repo_id: str
    state: State
    full: bool
    created_at: str
    finished_at: str | None
    attempts: int
    branch: str | None
    commit: str | None
    progress: Progress
    counts: Counts | None
    error: str | None


class Jobs(_Page):
    jobs: list[Job]


class Repo(_Model):
    repo_id: str
    url: str
    branch: str | None
    last_indexed_commit: str | None
    commits: list[str] = Field(description="The kept commits, oldest first.")


class Repos(_Page):
    repos: list[Repo]


class Hit(_Model):
    file: str
    name: str
    start_line: int
    end_line: int
    score: float
    snippet: str
    snippet_lines: list[int] = Field(
        description="The number of each line of the snippet, if known."
    )


class Hits(_Model):
    commit: str | None
    results: list[Hit]
    warnings: list[str]


class Symbol(_Model):
    file: str
    name: str
    kind: str
    line: int


class Symbols(_Page):
    commit: str | None
    results: list[Symbol]


class WebhookRequest(_Model):
    secret: str | None = Field(
        None, pattern="^[ -~]{20,200}$", description="Default: a new random one."
    )


class Webhook(_Model):
    path: str = Field(description="Where the git host is to send its push events.")
    secret: str


class Delivery(_Model):
    job_id: str | None = None
    ignored: str | None = Field(default=None, description="Why no job was queued.")


class Health(_Model):
    ok: bool
    checks: dict[str, bool]


class Failure(_Model):
    ok: Literal[False] = False
    code: str
    message: str
