"""Real servers on loopback. Each can be killed and started again. One that is missing is an error."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

SCRIPTS = Path(sys.executable).parent
S3_KEYS = {"accessKey": "test", "secretKey": "test-secret"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return result


def _has_database(port):
    from neo4j import GraphDatabase
    from neo4j.exceptions import DriverError, Neo4jError

    with (
        suppress(DriverError, Neo4jError),
        GraphDatabase.driver(f"bolt://127.0.0.1:{port}", auth=("root", "testpassword")) as driver,
        driver.session() as session,
    ):
        return session.run("MATCH (n) RETURN count(n)").single() is not None
    return False


class Process:
    """It leads a process group, so that a kill takes its children along."""

    def __init__(self, words, log, port=None, stop_signal=signal.SIGKILL, **options):
        self.words, self.log, self.port, self.options = list(map(str, words)), log, port, options
        self._stop_signal, self._process = stop_signal, None

    def start(self):
        with open(self.log, "ab") as log:
            self._process = subprocess.Popen(
                self.words,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self.options,
            )
        wait_until(self._is_ready)
        return self

    @property
    def pid(self):
        return self._process.pid

    def send_signal(self, number):
        self._process.send_signal(number)

    def stop(self, how=None):
        process, self._process = self._process, None
        if process:
            os.killpg(process.pid, how or self._stop_signal)
            return process.wait(60)
        return None

    def _is_ready(self):
        assert self._process.poll() is None, self.log.read_text()[-3000:]
        with socket.socket() as probe:
            return self.port is None or probe.connect_ex(("127.0.0.1", self.port)) == 0


class Servers:
    """Postgres, SeaweedFS for S3, Milvus Lite, ArcadeDB for Bolt, and Dask with two workers."""

    def __init__(self, environment):
        self._home = Path(tempfile.mkdtemp(prefix="pairofcleats-servers-"))
        self._home.chmod(0o755)
        self.environment = dict(environment)
        self.processes = {}

    def __enter__(self):
        try:
            for start in (self._postgres, self._s3, self._milvus, self._bolt, self._dask):
                start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *failure):
        for process in reversed(self.processes.values()):
            process.stop()
        shutil.rmtree(self._home, ignore_errors=True)

    def new_database(self):
        """The URL of another, empty database on the same Postgres."""
        import psycopg

        url, name = self.environment["PAIROFCLEATS_DATABASE_URL"], f"d{time.time_ns()}"
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{url.rpartition('/')[0]}/{name}"

    def _start(self, name, words, port=None, **options):
        options = {"env": self.environment, "cwd": self._home} | options
        self.processes[name] = Process(words, self._home / f"{name}.log", port, **options)
        self.processes[name].start()

    def _postgres(self):
        initdb = Path(
            shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        ).resolve()
        data, port = self._home / "postgres", free_port()
        data.mkdir()
        user = {"user": "postgres"} if os.geteuid() == 0 else {}  # It refuses to run as root.
        if user:
            shutil.chown(data, "postgres")
        options = ["-A", "trust", "-E", "UTF8", "-U", "test", "--no-sync", "-D", data]
        subprocess.run([initdb, *options], check=True, capture_output=True, cwd=self._home, **user)
        words = [
            initdb.with_name("postgres"),
            "-D",
            data,
            "-h",
            "127.0.0.1",
            "-p",
            port,
            "-k",
            "",
            "-F",
        ]
        self._start("postgres", words, port, stop_signal=signal.SIGQUIT, **user)
        ready = [initdb.with_name("pg_isready"), "-q", "-h", "127.0.0.1", "-p", str(port)]
        wait_until(lambda: subprocess.run(ready).returncode == 0)
        self.environment["PAIROFCLEATS_DATABASE_URL"] = (
            f"postgresql://test@127.0.0.1:{port}/postgres"
        )

    def _s3(self):
        data, port = self._home / "s3", free_port()
        data.mkdir()
        identity = {
            "name": "test",
            "credentials": [S3_KEYS],
            "actions": ["Admin", "Read", "Write", "List"],
        }
        (self._home / "s3.json").write_text(json.dumps({"identities": [identity]}))
        ports = [
            f"-{part}.port{kind}={free_port()}"
            for part in ("master", "volume", "filer")
            for kind in ("", ".grpc")
        ]
        self._start(
            "s3",
            [
                *(
                    SCRIPTS / "weed",
                    "server",
                    f"-dir={data}",
                    "-ip=127.0.0.1",
                    "-ip.bind=127.0.0.1",
                    *ports,
                ),
                *(
                    "-master.telemetry=false",
                    "-master.volumeSizeLimitMB=64",
                    "-s3",
                    "-s3.config=s3.json",
                ),
                *(
                    f"-s3.port={port}",
                    f"-s3.port.grpc={free_port()}",
                    "-s3.port.iceberg=0",
                    "-s3.port.lance=0",
                ),
            ],
            port,
        )
        master = ports[0].partition("=")[2] + "." + ports[1].partition("=")[2]
        shell = [SCRIPTS / "weed", "shell", f"-master=127.0.0.1:{master}"]
        subprocess.run(
            shell,
            input=b"s3.bucket.create -name code\n",
            check=True,
            capture_output=True,
            timeout=60,
        )
        self.environment |= {
            "PAIROFCLEATS_OBJECT_STORE_URL": "s3://code/index",
            "AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}",
            "AWS_ALLOW_HTTP": "true",
            "AWS_REGION": "us-east-1",
            "AWS_ACCESS_KEY_ID": S3_KEYS["accessKey"],
            "AWS_SECRET_ACCESS_KEY": S3_KEYS["secretKey"],
        }

    def _milvus(self):
        port = free_port()
        options = [
            "--data-dir",
            self._home / "milvus",
            "--host",
            "127.0.0.1",
            "--port",
            port,
            "--max-workers",
            1,
        ]
        self._start("milvus", [SCRIPTS / "milvus-lite", "server", *options], port)
        self.environment["PAIROFCLEATS_MILVUS_URL"] = f"http://127.0.0.1:{port}"

    def _bolt(self):
        package, port = Path(find_spec("arcadedb_embedded").origin).parent, free_port()
        settings = {
            "server.rootPath": self._home / "arcadedb",
            "server.rootPassword": "testpassword",
            "server.defaultDatabases": "neo4j[root]",
            "server.plugins": "Bolt:com.arcadedb.bolt.BoltProtocolPlugin",
            "bolt.host": "127.0.0.1",
            "bolt.port": port,
            "bolt.defaultDatabase": "neo4j",
            "server.httpIncomingHost": "127.0.0.1",
            "server.httpIncomingPort": free_port(),
            "support.autoRegister": "false",
            "serverMetrics": "false",
        }
        options = [f"-Darcadedb.{name}={value}" for name, value in settings.items()]
        java = [package / "jre/bin/java", "-cp", f"{package}/jars/*", *options]
        self._start("bolt", [*java, "com.arcadedb.server.ArcadeDBServer"], port)
        wait_until(lambda: _has_database(port))  # Its port opens before that is made.
        self.environment["PAIROFCLEATS_NEO4J_URL"] = f"bolt://root:testpassword@127.0.0.1:{port}"

    def _dask(self):
        port, quiet = (
            free_port(),
            ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
        )
        self._start("scheduler", [SCRIPTS / "dask", "scheduler", "--port", port, *quiet], port)
        self.environment["PAIROFCLEATS_DASK_URL"] = address = f"tcp://127.0.0.1:{port}"
        for name in ("worker-1", "worker-2"):
            (self._home / name).mkdir()
            words = [SCRIPTS / "dask", "worker", address, "--nthreads", 1, "--no-nanny", *quiet]
            self._start(name, words, cwd=self._home / name)
