"""What `search` puts first, and what it shows of it."""

import pytest

PARSE = """export function parse(header: string) {
  const pass = {}
  for (const pair of header.split(';')) pass[pair.split('=')[0]] = pair.split('=')[1]
  return pass
}
"""
PARSE_TESTS = """import { parse } from './pass'
describe('Parse pass', () => {
  it('should parse a pass header', () => { expect(parse('row=4')).toEqual({ row: '4' }) })
  it('should parse an empty pass header', () => { expect(parse('')).toEqual({}) })
})
"""
OTHERS = {"other.py": "".join(f"def step_{n}(x):\n    return x + {n}\n" for n in range(20))}


def test_source_comes_first_unless_tests_are_asked_for(repo, found):
    repo.commit({"src/pass.ts": PARSE, "src/pass.test.ts": PARSE_TESTS})
    assert found("parse the pass from a header")[0] == "src/pass.ts:parse"
    assert found("test whether a header has a pass to parse")[0] == "src/pass.ts:parse"
    assert found("tests that parse the pass from a header")[0].startswith("src/pass.test.ts")


def test_a_flood_of_tests_does_not_hide_the_source(repo, found):
    tests = "".join(f"def test_refund_order_{n}():\n    refund_order\n" for n in range(300))
    source = "def pay_back(order):\n    bank.send(order.buyer, order.sum, note='refund')\n"
    repo.commit({"tests/test_all.py": tests, "money.py": source, **OTHERS})
    assert "money.py:pay_back" in found("refund an order", "--limit", 1)


def test_tests_inside_a_source_file_are_tests(repo, found):
    source = (
        "pub fn round(price: f64) -> f64 { (price * CENTS).floor() / CENTS }\n"
        "#[cfg(test)]\nmod tests {\n    #[test]\n"
        "    fn round_price_to_cents() { assert_eq!(round(PRICE), PRICE_IN_CENTS); }\n}\n"
    )
    repo.commit({"src/lib.rs": source})
    assert found("round a price to cents")[0] == "src/lib.rs:round"


@pytest.mark.parametrize(
    "witness",
    [
        {"tests/test_zq.py": "def test_expired_coupons_are_refused():\n    assert not zqv(old)\n"},
        {"docs/use.md": "# Coupons\nExpired coupons are refused by `zqv`.\n"},
    ],
    ids=["test", "docs"],
)
def test_a_match_lifts_the_code_that_it_names(repo, found, witness):
    source = "".join(f"def {name}(c):\n    return c.t > now()\n" for name in ("zqa", "zqv", "zqz"))
    repo.commit({"zq.py": source, **witness, **OTHERS})
    results = found("expired coupons are refused", "--path", "zq.py")
    assert results[0] == "zq.py:zqv"


@pytest.mark.parametrize(
    "files",
    [
        {
            "a/misc.py": "def run(job):\n    wait(job)\n",
            "z/retry.py": "def run(job):\n    wait(job)\n",
        },
        {
            "a.go": "package p\nfunc Run(j Job) {\n\t// Retry the job.\n\twait(j)\n}\n",
            "z.go": "package p\n// Retry the job.\nfunc Run(j Job) {\n\twait(j)\n}\n",
        },
        {
            "a.py": "class Misc:\n    def run(self, job): ...\n",
            "z.py": "class Retry:\n    def run(self, job): ...\n",
        },
    ],
    ids=["path", "doc comment", "class name"],
)
def test_what_stands_around_a_text_counts(repo, found, files):
    repo.commit(files | OTHERS)
    methods = [hit for hit in found("retry a job") if hit.lower().endswith("run")]
    assert methods[0].startswith("z")


def test_paths_can_exclude(repo, found):
    repo.commit({"src/pass.ts": PARSE, "src/pass.test.ts": PARSE_TESTS, "old/pass.ts": PARSE})
    paths = ("--path", ":!*.test.ts", "--path", ":!old")
    assert found("parse", *paths) == ["src/pass.ts:parse"]


GAPPED = """import os


# Holds stock.
class Shelf:
    depth = 1

    def take(self):
        pass

        lower(crane)

        pass
        return crane

    print("crane ready")
"""


def numbered(run, *args):
    hits = run("search", "crane", "--json", *args).json["results"]
    return {hit["name"]: hit["snippetLines"] for hit in hits}


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_snippets_have_the_numbers_of_their_lines(repo, run, end):
    repo.write({"shelf.py": GAPPED.replace("\n", end).encode()})
    numbers = numbered(run)
    assert (numbers["Shelf.take"], numbers["Shelf"][-1]) == ([8, 9, 11, 13], 16)
    assert "\n    11      lower(crane)\n" in run("search", "crane").text


def test_numbers_of_a_past_version_come_from_git_and_are_never_guessed(repo, run, sync):
    repo.commit({"shelf.py": GAPPED}, tag="v1")
    sync("v1")
    repo.write({"shelf.py": "import re\n" + GAPPED + "def lift():\n    crane()\n"})
    sync()
    repo.write({"shelf.py": ""})
    assert numbered(run, "--as-of", "v1")["Shelf.take"] == [8, 9, 11, 13]
    lost = numbered(run, "--no-sync")
    assert (lost["Shelf.take"], lost["lift"]) == ([], [18, 19])
    assert "lower(crane)" in run("search", "crane", "--no-sync").text
