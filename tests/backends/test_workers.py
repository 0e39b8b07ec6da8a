"""What a worker learns from the embedding endpoint reaches the job."""

from tests.support.service import Service, clean_environment
from tests.support.web import EmbeddingHost, GitHost


def test_a_job_names_a_shortened_file_and_a_failed_embedder(tmp_path):
    with EmbeddingHost() as host, GitHost(tmp_path) as git_host:
        host.max_length = 1000
        embedder = {"PAIROFCLEATS_EMBED_URL": host.url, "PAIROFCLEATS_EMBED_MODEL": "small"}
        service = Service(tmp_path / "service", clean_environment() | embedder, git_host)
        try:
            client = service.start().new_client()
            repo = service.new_repo({"a.py": "def one(): ...\n", "long.txt": "word " * 1000})
            job = client.index(repo)
            [warning] = job["counts"]["warnings"]
            assert warning.startswith("Text in long.txt is too long")
            assert client.names(job, "search", q="def one(): ...")[0] == "a.py:one"

            host.script = [(401, {}, b"Bad key.")] * 100
            repo.commit({"a.py": "def two(): ...\n"})
            assert client.wait(client.submit(repo))["error"].startswith("The embedder is")
        finally:
            service.stop()
