from contextlib import closing
from types import SimpleNamespace

from pairofcleats.embed.endpoint import Endpoint
from pairofcleats.service.queries import Queries
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.service.tenants import tenant_of
from pairofcleats.sync.database import Database
from tests.support.service import Service, clean_environment
from tests.support.web import EmbeddingHost
from tests.sync import POSTAGE


def test_keywords_answer_and_only_the_operator_learns_the_cause(git_host, tmp_path):
    with EmbeddingHost() as host:
        variables = {"PAIROFCLEATS_EMBED_URL": host.url, "PAIROFCLEATS_EMBED_MODEL": "small"}
        service = Service(tmp_path / "service", clean_environment() | variables, git_host)
        try:
            client = service.start().new_client()
            job = client.index(service.new_repo({"cart.py": POSTAGE.replace("\n", "\n\n")}))
            host.script = [(401, {}, b"Account 4711 is unpaid.")] * 1000
            assert client.names(job, "search", q="parcel weight") == ["cart.py:postage"]
            assert "Account 4711" in service.log.read_text().partition("keywords-only")[2]
        finally:
            service.stop()
        settings, said = ServiceSettings(data_dir=str(service.home / "data")), []
        with closing(Database(next(settings.home.glob("*.sqlite")))) as database:
            embedder = Endpoint(host.url, "small", "")
            parts = SimpleNamespace(
                settings=settings, database=database, embedder=embedder, milvus=None
            )
            _, [hit] = Queries(parts).search(
                tenant_of(database, client.key), job["repoId"], "parcel", [], 5, said.append
            )
    assert said == ["The embedder is down, so this search used keywords only."]
    assert hit.snippet_lines == (1, 3)
