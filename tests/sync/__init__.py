import sqlite3
from contextlib import closing

TOTAL = (
    "def total(items, region):\n    return sum(item.price for item in items) * tax_rate(region)\n"
)
POSTAGE = "def postage(parcel):\n    return parcel.weight_in_grams * carrier.price_per_gram\n"
SHELF = "class Shelf:\n    def take(self, sku):\n        return self.stock.pop(sku, default_bin)\n"
CART = TOTAL + POSTAGE + SHELF


def rows(cache, version=None):
    """Every row of a version, by default the active one, less ids, validity and lineage."""
    with closing(sqlite3.connect(cache / "sync.sqlite")) as database:
        database.row_factory = sqlite3.Row
        version = version or database.execute("SELECT max(number) FROM versions").fetchone()[0]
        valid = "valid_from <= :v AND valid_to > :v"
        queries = {
            table: f"SELECT * FROM {table} WHERE {valid}"
            for table in ("files", "edges", "packages")
        }
        queries["chunks"] = (
            "SELECT chunks.*, text, vector FROM chunks LEFT JOIN texts ON texts.hash = text_hash "
            f"LEFT JOIN vectors ON vectors.hash = text_hash WHERE {valid}"
        )
        hidden = ("id", "valid_from", "valid_to", "lineage")
        return {
            table: sorted(
                (
                    {k: v for k, v in dict(row).items() if k not in hidden}
                    for row in database.execute(query, {"v": version})
                ),
                key=str,
            )
            for table, query in queries.items()
        }


def count(cache, table):
    with closing(sqlite3.connect(cache / "sync.sqlite")) as database:
        return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]
