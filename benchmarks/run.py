"""run.py [GROUP...]: makes its inputs, installs its peers, and prints one table of ratios.

The groups are index-diff, diff, check, start-up, builds, scale, search, service and postgres.
Run it with the Python of an environment that has the project and its `service` and `postgres`
extras. Inputs stay in `.work/`.
"""

import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import serving
import synthetic
from measure import HERE, PRODUCT, Command, Figure, print_header, print_row, race, run_once
from releases import WORK, git, peer, release_repo

CACHE = WORK / "cache"
EDITED = "django/utils/html.py"


def product(*args: object, cache: Path = CACHE, cold: bool = False, **options) -> Command:
    if cold:
        options["before_each"] = partial(shutil.rmtree, cache, ignore_errors=True)
    return Command([PRODUCT, *args, "--cache-dir", cache], **options)


def django() -> Path:
    repo = release_repo("django", "5.1.1", "5.1.2", "5.2")
    git(repo, "checkout", "--quiet", ".")
    return repo


def edit_one_function(repo: Path) -> None:
    path = repo / EDITED
    text = git(repo, "show", f"HEAD:{EDITED}").decode()
    path.write_text(text.replace("html.escape(str(text))", f"html.escape('{os.urandom(4).hex()}')"))


def index_diff() -> None:
    """NODE_INDEXES may name two real `index-code` folders, separated by a colon."""
    named = os.environ.get("NODE_INDEXES")
    folders = [Path(name) for name in named.split(":")] if named else synthetic.node_index()
    sides = ["--from", f"path:{folders[0].parent}", "--to", f"path:{folders[1].parent}"]
    ours, scan = race(
        product("index", "diff", *sides, "--max-changed-files", 1000, "--compact"),
        Command([sys.executable, HERE / "bare_scan.py", *folders]),
        rounds=15,
    )
    print_row("`index diff`, sharded Node tool index", ours, "bare scan", scan)


def diff() -> None:
    repo, other = django(), peer("function-diff", "0.1.1")
    for work, tags, rounds in (
        ("Django 5.1.2 to 5.2", ("v5.1.2", "v5.2"), 5),
        ("5.1.1 to 5.1.2 (3 Python files of 90)", ("v5.1.1", "v5.1.2"), 15),
    ):
        cold, again, theirs = race(
            product("diff", *tags, cold=True, cwd=repo),
            product("diff", *tags, cwd=repo),
            Command([other, *tags, "--repo-path", ".", "--include-added"], repo),
            rounds=rounds,
        )
        print_row(f"`diff`, {work}, empty cache", cold, "function-diff", theirs)
        print_row("The same, asked again", again, "function-diff", theirs)
    small = partial(product, "diff", cold=True, cwd=synthetic.small_commits())
    two, one = race(small("typescript^!"), small("python^!"), rounds=15)
    print_row("`diff`, two TypeScript files, empty cache", two, "one Python file", one)


def check() -> None:
    for old, new, rounds in ("5.1.1", "5.1.2", 7), ("5.1.2", "5.2", 3):
        cold = partial(product, cold=True, cwd=django(), may_find=True)
        ours, plain = race(
            *(cold(c, f"v{old}", f"v{new}") for c in ("check", "diff")), rounds=rounds
        )
        print_row(f"`check`, Django {old} to {new}, empty cache", ours, "`diff`", plain)
    griffe = peer("griffe", "2.4.1")
    for package, old, new in ("click", "8.1.7", "8.2.0"), ("rich", "12.6.0", "13.9.4"):
        repo = release_repo(package, old, new)
        ours, theirs = race(
            product("check", f"v{old}", f"v{new}", cold=True, cwd=repo, may_find=True),
            Command(
                [griffe, "check", package, "-a", f"v{old}", "-b", f"v{new}"], repo, may_find=True
            ),
            rounds=5,
        )
        print_row(f"`check`, {package} {old} to {new}, empty cache", ours, "griffe", theirs)
    narrowed = partial(product, "check", "base", "narrowed", "--fail-on", "never", cold=True)
    large, small = race(*(narrowed(cwd=synthetic.source_repo(n)) for n in (1_000_000, 40_000)))
    print_row("`check`, one function of 50,000 files, empty cache", large, "2,000 files", small)


def start_up() -> None:
    python = peer("orjson", "3.13.0", "python", also=["click"])
    commands = [
        Command([PRODUCT, "--version"]),
        Command([PRODUCT, "--help"]),
        product("index", "diff", "list"),
    ]
    *ours, theirs = race(*commands, Command([python, "-c", "import click, orjson"]), rounds=25)
    for work, figure in zip(("--version", "--help", "index diff list"), ours, strict=True):
        print_row(f"`{work}`", figure, "`import click, orjson`", theirs)


def builds() -> None:
    repo, home = django(), WORK / "peer-codegraph"
    if not (codegraph := home / "node_modules/.bin/codegraph").exists():
        install = ["npm", "install", "--silent", "--ignore-scripts", "--prefix", home]
        subprocess.run([*install, "@colbymchenry/codegraph@1.6.1"], check=True)
    quiet = ("NO_UPDATE_CHECK", "NO_DAEMON", "NO_DOWNLOAD")
    os.environ.update({f"CODEGRAPH_{name}": "1" for name in quiet}, CODEGRAPH_TELEMETRY="0")
    (repo / ".git/info/exclude").write_text(".codegraph\n")
    forget = partial(shutil.rmtree, repo / ".codegraph", ignore_errors=True)
    ours, theirs = race(
        product("index", "build", cold=True, cwd=repo),
        Command([codegraph, "init", "-y", "."], repo, forget),
        rounds=3,
    )
    print_row("`index build`, Django, cold", ours, "codegraph `init`", theirs)
    edit = partial(edit_one_function, repo)
    ours, theirs = race(
        product("index", "build", cwd=repo, before_each=edit),
        Command([codegraph, "sync", "."], repo, edit),
        rounds=5,
    )
    print_row("`index build`, one file edited", ours, "codegraph `sync`", theirs)

    history, single = (
        release_repo("django", *(f"4.2.{n}" for n in range(1, 21))),
        WORK / "cache-single",
    )
    ours, one = race(
        product("index", "build", "--tags", "v*", cold=True, cwd=history),
        product("index", "build", "--ref", "v4.2.1", cache=single, cold=True, cwd=history),
        rounds=3,
    )
    disk = [
        int(subprocess.check_output(["du", "-sk", c / "builds"]).split()[0])
        for c in (CACHE, single)
    ]
    print_row(
        f"`--tags`, Django 4.2.1 to 4.2.20 (disk: {disk[0] / disk[1]:.2f})",
        ours,
        "one cold build",
        one,
    )


def scale() -> None:
    def built(chunks: int) -> tuple[Figure, partial[Command]]:
        command = partial(
            product, cache=WORK / f"cache-{chunks}", cwd=synthetic.source_repo(chunks)
        )
        cold = run_once(command("index", "build", "--ref", "base", cold=True))
        for branch in ("base", "few", "all"):
            git(synthetic.source_repo(chunks), "tag", "--force", f"v-{branch}", branch)
        run_once(command("index", "build", "--tags", "v-*"))
        return cold, command

    (_, small), (cold, medium), (cold_large, large) = map(built, (10_000, 100_000, 1_000_000))
    few, every = (
        ("diff", "tag:v-base", f"tag:v-{b}", "--no-persist", "--compact") for b in ("few", "all")
    )
    at_large, at_small = race(large(*few), small(*few), rounds=15)
    print_row("Two builds, 10 files differ, 1,000,000 chunks", at_large, "10,000 chunks", at_small)
    print_row("Cold build, 1,000,000 chunks", cold_large, "100,000 chunks", cold)
    print_row(
        "Every function differs, 1,000,000 chunks",
        run_once(large(*every)),
        "100,000 chunks",
        run_once(medium(*every)),
    )


def search() -> None:
    repo = django()
    first = run_once(product("sync", cold=True, cwd=repo))
    [edited] = race(product("sync", cwd=repo, before_each=partial(edit_one_function, repo)))
    print_row("`sync`, one function edited", edited, "the first sync", first)
    ours, version = race(
        product("search", "escape html", cwd=repo), Command([PRODUCT, "--version"]), rounds=11
    )
    print_row("`search`, nothing to sync", ours, "`--version`", version)


GROUPS = {
    "index-diff": index_diff,
    "diff": diff,
    "check": check,
    "start-up": start_up,
    "builds": builds,
    "scale": scale,
    "search": search,
    "service": lambda: serving.measure(django()),
    "postgres": serving.measure_postgres,
}

if __name__ == "__main__":
    WORK.mkdir(exist_ok=True)
    print_header()
    for group in sys.argv[1:] or GROUPS:
        GROUPS[group]()
