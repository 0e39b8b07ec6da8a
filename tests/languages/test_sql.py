import pytest

from pairofcleats.extract.outline import extract
from tests.languages.links import outline_of
from tests.languages.table import describe, language_tests
from tests.support.repos import brief

SOURCE = r"""
    -- +goose Up
    SET search_path = shop;

    -- Remark above
    CREATE TABLE IF NOT EXISTS shop."Orders" (
      id integer PRIMARY KEY, -- Remark beside
      path text DEFAULT 'a  b\',
      note text DEFAULT E'it\'s; -- fine'
    );
    CREATE UNIQUE INDEX by_path ON shop."Orders" (path);
    ALTER TABLE ONLY stock ADD COLUMN size int;

    CREATE OR REPLACE FUNCTION total(rate numeric) RETURNS numeric AS $body$
    BEGIN
      RETURN rate * 2; -- don't
    END;
    $body$ LANGUAGE plpgsql;

    INSERT INTO stock VALUES (1);
    INSERT INTO stock VALUES (2);
    -- +goose Down
    DROP VIEW IF EXISTS recent;
"""

SYMBOLS = [
    "Table shop.Orders",
    "Index by_path",
    "Statement ALTER TABLE stock",
    "Function total",
    "Statement INSERT stock",
    "Statement DROP VIEW recent",
]

BODY, FORMAT = ["modified shop.Orders: body"], ["modified shop.Orders: format"]

EDITS = {
    "a column": ("id integer", "id bigint", BODY),
    "layout": ("(\n  id", "(id", FORMAT),
    "the case of keywords": ("PRIMARY KEY", "primary key", FORMAT),
    "the case of a name": ("note text", "Note text", BODY),
    "a space in a string": ("a  b", "a b", BODY),
    "what looks like a comment": ("-- fine", "-- good", BODY),
    "a comment above": ("above", "on top", ["modified shop.Orders: doc"]),
    "a comment inside": ("beside", "within", ["modified shop.Orders: doc"]),
    "quotes on a name": (
        'EXISTS shop."Orders"',
        "EXISTS shop.Orders",
        ["modified shop.Orders: signature"],
    ),
    "a parameter": ("rate numeric", "rate real", ["modified total: signature"]),
    "a routine's body": ("* 2", "* 3", ["modified total: body"]),
    "a rename": ("FUNCTION total", "FUNCTION gross", ["modified total -> gross: name"]),
    "a row": ("(2)", "(3)", ["modified INSERT stock: body"]),
    "a setting": ("= shop", "= till", ["modified (module): body"]),
    "a statement moves past a tool's comment": (
        "-- +goose Down\nDROP VIEW IF EXISTS recent;",
        "DROP VIEW IF EXISTS recent;\n-- +goose Down",
        ["modified (module): body"],
    ),
}

TestSql = language_tests("schema.sql", SOURCE, SYMBOLS, EDITS)

DIALECTS = {
    "PostgreSQL": (
        r"""
        \connect shop
        /* a /* nested */ comment's end */
        COPY stock (name) FROM stdin;
        it's; CREATE TABLE no
        \.
        DO $$ BEGIN CREATE TYPE no AS ENUM ('a]'); END $$;
        CREATE INDEX ON stock ((tags #> '{a}'));
        GRANT CREATE ON SCHEMA shop TO till;
        CREATE FUNCTION one() RETURNS int BEGIN ATOMIC SELECT CASE WHEN a THEN 1 END; END;
        COMMENT ON COLUMN stock.name IS 'Short';
        CREATE MATERIALIZED VIEW recent AS SELECT 1
        """,
        "Statement COPY stock, Index ON stock, Function one, Statement COMMENT ON stock.name, View recent",
    ),
    "MySQL": (
        r"""
        # It's a comment
        CREATE TABLE `stock` (name text COMMENT 'it\'s') ENGINE=InnoDB;
        DELIMITER $$
        CREATE DEFINER=`a`@`%` PROCEDURE fill() BEGIN INSERT INTO a VALUES (1); DROP TABLE b; END$$
        DELIMITER ;
        CREATE TRIGGER guard BEFORE INSERT ON stock FOR EACH ROW BEGIN IF a THEN SET b = 1; END IF; END;
        ALTER TABLE stock DROP INDEX a;
        """,
        "Table stock, Procedure fill, Trigger guard, Statement ALTER TABLE stock",
    ),
    "SQLite": (
        """
        .mode csv
        BEGIN TRANSACTION;
        CREATE VIRTUAL TABLE [all words] USING fts5(a);
        CREATE TRIGGER log AFTER DELETE ON a BEGIN DELETE FROM b; UPDATE c SET d = 1; END;
        INSERT OR REPLACE INTO a VALUES (1);
        COMMIT;
        """,
        "Table all words, Trigger log, Statement INSERT a",
    ),
    "T-SQL": (
        r"""
        CREATE TABLE [dbo].[Till's] (path nvarchar(9) DEFAULT N'C:\')
        CREATE INDEX by_path ON dbo.Stock (path)
        GO
        CREATE OR ALTER PROC dbo.Fill @count AS int AS
          CREATE TABLE #rows (a int); SELECT 1;
        GO
        ALTER VIEW Recent AS SELECT 1
        GO
        """,
        "Table dbo.Till's, Index by_path, Procedure dbo.Fill, View Recent",
    ),
    "T-SQL without GO": (
        "CREATE TABLE [Size (m²)] (a int); CREATE VIEW [Till's] AS SELECT 1;",
        "Table Size (m²), View Till's",
    ),
    "Oracle": (
        "INSERT INTO a VALUES (q'[it's; DROP TABLE no]'); CREATE VIEW b AS SELECT Nq'!'!' FROM c;",
        "Statement INSERT a, View b",
    ),
    "BigQuery": (
        'CREATE FUNCTION f() AS r"""\n"; DROP TABLE no;" // it\'s\n"""; DROP TABLE `a.b`;',
        "Function f, Statement DROP TABLE a.b",
    ),
    "named queries": (
        "-- name: FindOrder :one\nSELECT 1;\n-- name: Clear :exec\nDELETE FROM a;",
        "Query FindOrder, Query Clear",
    ),
}


@pytest.mark.parametrize("name", DIALECTS)
def test_dialect(name):
    source, expected = DIALECTS[name]
    assert ", ".join(map(describe, outline_of("a.sql", source).chunks[1:])) == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("SELECT /*+ INDEX(a) */ 1", "SELECT /*+ FULL(a) */ 1"),
        ("/*!40101 SET a = 1 */;", "/*!40101 SET a = 2 */;"),
        ("/*!40101 a */ SELECT 5--1", "/*!40101 a */ SELECT 5--2"),
        ("SELECT 'a'\n'b'", "SELECT 'a' 'b'"),
        ("SELECT N'a'", "SELECT N 'a'"),
        ("SELECT 1 -- a\n, 2", "SELECT 1 -- a , 2"),
        (r"SELECT 'a\'  b\'c'", r"SELECT 'a\' b\'c'"),
        ("SELECT a # 1 -- AUTO_INCREMENT", "SELECT a # 2 -- AUTO_INCREMENT"),
        ('SELECT r"a"', 'SELECT r "a"'),
        ("SELECT rb'a'", "SELECT rb 'a'"),
        ("SELECT [a--b], 1", "SELECT [a--b], 2"),
        ("SELECT [a/*b*/]", "SELECT [a/*c*/]"),
        ("SELECT [it's in, it's] in", "SELECT [it's IN, it's] in"),
        ("SELECT [a, in]", "SELECT [a, IN]"),
        (r"SELECT r'a\' -- b'", r"SELECT r'a\' -- c'"),
    ],
)
def test_what_only_looks_cosmetic(changed, old, new):
    [event] = brief(changed({"a.sql": old}, {"a.sql": new}))
    assert event.startswith("modified (module): body")


@pytest.mark.parametrize(
    "quoted",
    [
        *(f"q'{start}a'b @c'd{end}'" for start, end in ("[]", "{}", "()", "<>", "!!", "xx", "§§")),
        "q''a'b @c'd''",
        "NQ'[a]b'\n@c'd]'",
        "q'[it's]', ' @', q'[it's]'",
        "'''a'b @c'd'''",
        "'''it's''', ' @', '''it's'''",
        '"""a"b\n@c"d"""',
        'rb"""a"b @c"d"""',
        r'"""a\""" @b"c"d"""',
        r"r'a\' @-- b'",
        r'R"a\" @-- b"',
        "[a, @b]",
        "[ @a]",
        "[é @b]",
        "[a]] @b]",
        "[a\n@b]",
        "[a\n@b]\nGO",
        "[it's], ' @', [it's]",
    ],
)
def test_white_space_in_the_quotes_of_one_dialect(changed, quoted):
    old, new = (f"CREATE VIEW v AS SELECT {quoted.replace('@', each)}" for each in ("", " "))
    assert brief(changed({"a.sql": old}, {"a.sql": new})) == ["modified v: body"]


@pytest.mark.parametrize("name", ["[a @b]", '"a @b"', "`a @b`", "[@a]", f"[{'a' * 200}@b]"])
@pytest.mark.parametrize("end", [";", "\nGO"])
def test_white_space_in_the_name_of_an_object(changed, name, end):
    old, new = (f"CREATE TABLE {name.replace('@', each)} (c int){end}" for each in ("", " "))
    [event] = brief(changed({"a.sql": old}, {"a.sql": new}))
    assert event.endswith(": signature")


@pytest.mark.parametrize(
    "columns",
    [
        "q'[it's]',@1",
        '"""a"b"c""",@1',
        "'''' ||@a || ''''",
        "[a, b],@[c]",
        "ARRAY[1,@2],@a::text[],@b[1]",
        r"'C:\',@1",
    ],
)
def test_white_space_between_such_quotes_is_layout(changed, columns):
    old, new = (f"CREATE VIEW v AS SELECT {columns.replace('@', each)}" for each in ("", " "))
    assert brief(changed({"a.sql": old}, {"a.sql": new})) == ["modified v: format"]


@pytest.mark.parametrize(
    ("text", "what"),
    [(b"'a", "a quote"), (b"q'[a'", "a quote"), (b"/* a", "a comment"), (b"$$ a", "$$")],
)
def test_what_is_left_open_is_an_error(text, what):
    assert extract(b"SELECT\n" + text, "sql").parse_error == f"{what} is not closed at line 2"
