"""The operator's settings: a file, then the environment, then flags. No repository has a say."""

import os
from pathlib import Path
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from pairofcleats import jsontext
from pairofcleats.cache.location import user_cache
from pairofcleats.errors import InvalidRequest

Positive = Annotated[int, Meta(ge=1)]

_PUBLIC_HOSTS = ("github.com", "gitlab.com", "bitbucket.org", "codeberg.org")


class ServiceSettings(msgspec.Struct, frozen=True, rename="camel", forbid_unknown_fields=True):
    data_dir: str | None = None
    database_url: str | None = None
    object_store_url: str | None = None
    milvus_url: str | None = None
    neo4j_url: str | None = msgspec.field(default=None, name="neo4jUrl")
    dask_url: str | None = None
    allowed_urls: tuple[str, ...] = tuple(f"https://{host}/" for host in _PUBLIC_HOSTS)
    keep_commits: Positive = 10
    concurrent_jobs: Positive = 4
    max_attempts: Annotated[int, Meta(ge=1, le=100)] = 5
    retry_seconds: Annotated[float, Meta(ge=0)] = 2
    max_queued_jobs: Positive = 20
    max_repositories: Positive = 1000
    max_repository_megabytes: Positive = 1024
    max_repository_files: Positive = 200_000
    metrics_token: str | None = None

    @property
    def home(self) -> Path:
        return Path(self.data_dir).absolute() if self.data_dir else user_cache() / "service"

    @property
    def clones(self) -> Path:
        return self.home / "clones"


def load_service_settings(file: str | None, **flags: Any) -> ServiceSettings:
    values: dict[str, Any] = {}
    try:
        if file:
            data = jsontext.read_capped(Path(file))
            if data is None:
                raise InvalidRequest(f"--settings {file} does not exist. Check the path.")
            text = jsontext.without_extensions(jsontext.to_utf8(data))
            values = jsontext.decode(text, msgspec.json.Decoder(dict[str, Any]))
        for field in msgspec.structs.fields(ServiceSettings):
            if text_value := os.environ.get(f"PAIROFCLEATS_{field.name.upper()}"):
                is_list = field.name == "allowed_urls"
                values[field.encode_name] = (
                    text_value.replace(",", " ").split() if is_list else text_value
                )
            if flags.get(field.name):
                values[field.encode_name] = flags[field.name]
        return msgspec.convert(values, ServiceSettings, strict=False)
    except (jsontext.Malformed, msgspec.ValidationError) as error:
        raise InvalidRequest(
            f"The service's settings: {error}. Correct {file or 'them'}."
        ) from None
