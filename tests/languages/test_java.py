from tests.languages.links import imports_of
from tests.languages.table import language_tests
from tests.support.repos import brief

SOURCE = """
    package shop;

    import java.util.List;

    /** Holds items. */
    public non-sealed class Shelf<T> extends Base<T> implements Store {
      public static final int LIMIT = 3;
      protected int width, depth;
      private List<T> items;

      public static final Order BY_SKU = new Order() {
        public int rank(Item item) { return 1; }
      };

      public Shelf(int width) {
        super(width);
      }

      @Override
      public T take(String sku) {
        int count = 0;
        later(new Runnable() {
          int runs;
          public void run() { log("in  all"); }
        });
        return items.get(count);
      }

      public T take(@Nullable String sku, int... batches) {
        return null;
      }

      void restock() {}

      public interface Listener {
        int DELAY = 1;
        void taken(Item item);
        private void note() {}
      }

      public enum Size {
        SMALL,
        LARGE(2)
      }

      record Slot(int row) {
        public int next() { return row + 1; }
      }
    }
"""

SYMBOLS = [
    "Class Shelf public",
    "Constant Shelf.LIMIT public",
    "Field Shelf.width public",
    "Field Shelf.depth public",
    "Field Shelf.items",
    "Constant Shelf.BY_SKU public",
    "Method Shelf.BY_SKU.rank(item)",
    "Method Shelf.Shelf(width) public",
    "Method Shelf.take(sku) public",
    "Method Shelf.take(sku, *batches) public",
    "Method Shelf.restock()",
    "Interface Shelf.Listener public",
    "Constant Shelf.Listener.DELAY public",
    "Method Shelf.Listener.taken(item) public",
    "Method Shelf.Listener.note()",
    "Enum Shelf.Size public",
    "Constant Shelf.Size.SMALL public",
    "Constant Shelf.Size.LARGE public",
    "Class Shelf.Slot",
    "Method Shelf.Slot.next()",
]

EDITS = {
    "a constant": ("= 3", "= 4", ["modified Shelf.LIMIT: body"]),
    "a field's type": ("List<T> items", "Set<T> items", ["modified Shelf.items: signature"]),
    "one overload": ("return null", "return first", ["modified Shelf.take: body"]),
    "an anonymous class": ("in  all", "in all", ["modified Shelf.take: body"]),
    "an annotation": ("@Override", "@Deprecated", ["modified Shelf.take: modifiers"]),
    "a parameter's annotation": ("@Nullable", "@NonNull", ["modified Shelf.take: signature"]),
    "sealing": ("non-sealed", "final", ["modified Shelf: modifiers"]),
    "throws": ("restock()", "restock() throws Full", ["modified Shelf.restock: signature"]),
    "a record's component": ("int row", "long row", ["modified Shelf.Slot: signature"]),
    "a comment": ("Holds", "Keeps", ["modified Shelf: doc"]),
    "a brace on its own line": (
        "(int width) {",
        "(int width)\n  {",
        ["modified Shelf.Shelf: format"],
    ),
    "a new method": ("  void restock", "  void put() {}\n\n  void restock", ["added Shelf.put"]),
    "a new field": ("  private List", "  int height;\n  private List", ["added Shelf.height"]),
    "a new case": ("LARGE(2)", "LARGE(2),\n    HUGE", ["added Shelf.Size.HUGE"]),
    "a call": (
        "super(width)",
        "this(width, 1)",
        [
            "modified Shelf.Shelf: body, relations",
            "Shelf.Shelf +call this",
            "Shelf.Shelf -call super",
        ],
    ),
    "an interface": (
        "implements Store",
        "implements Store, Iterable<T>",
        ["modified Shelf: signature, relations", "Shelf +extends Iterable"],
    ),
}

TestJava = language_tests("Shelf.java", SOURCE, SYMBOLS, EDITS)


def test_a_renamed_class_is_one_event(changed):
    events = changed({"A.java": SOURCE}, {"A.java": SOURCE.replace("Shelf", "Rack")})
    assert brief(events) == ["modified Shelf -> Rack: name"]


def test_imports():
    source = "import a.B; import a.*; import static a.B.c; import static a.C.*;"
    assert imports_of("A.java", source) == ["a.B", "a *", "a.B c", "a.C *"]
