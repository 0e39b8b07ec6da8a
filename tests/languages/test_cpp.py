from tests.languages.table import language_tests

SOURCE = """
    #include <vector>

    namespace shop {

    constexpr int kLimit = 3;
    using Price = long;

    // Holds things.
    template <class T>
    class Shelf : public Base<T> {
      int size_ = 0;

     public:
      explicit Shelf(int size = 1) : size_(size) {}
      Shelf(const Shelf&) = delete;
      virtual ~Shelf();
      [[nodiscard]] int take(int sku) const { return tax::rate(sku); }
      int take(const char* name, T&&... rest) const {
        Lock lock(mutex);
        return R"(in  all)"[0];
      }
      bool operator==(const Shelf& other) const;
      operator bool() const;

     private:
      friend void swap(Shelf& a, Shelf& b);
      struct Slot { int sku; };
      void tidy();
    };

    namespace {
    int hidden() { return 1; }
    }

    enum class Region { kEu, kUs };
    extern "C" int total(void);

    }  // namespace shop
"""

SYMBOLS = [
    "Namespace shop public",
    "Constant shop.kLimit public",
    "TypeAlias shop.Price public",
    "Class shop.Shelf public",
    "Field shop.Shelf.size_",
    "Method shop.Shelf.Shelf(size?) public",
    "Method shop.Shelf.Shelf()",
    "Method shop.Shelf.~Shelf() public",
    "Method shop.Shelf.take(sku) public",
    "Method shop.Shelf.take(name, *rest) public",
    "Method shop.Shelf.operator==(other) public",
    "Method shop.Shelf.operator() public",
    "Method shop.Shelf.swap(a, b) public",
    "Struct shop.Shelf.Slot",
    "Field shop.Shelf.Slot.sku",
    "Method shop.Shelf.tidy()",
    "Function shop.hidden()",
    "Enum shop.Region public",
    "Constant shop.Region.kEu public",
    "Constant shop.Region.kUs public",
    "Function shop.total() public",
]

TAKE = "modified shop.Shelf.take: "

EDITS = {
    "a constant": ("kLimit = 3", "kLimit = 4", ["modified shop.kLimit: body"]),
    "the second overload": ("[0]", "[1]", [TAKE + "body"]),
    "a local that reads as a function": ("Lock lock", "Lock guard", [TAKE + "body"]),
    "space in a raw string": ("in  all", "in all", [TAKE + "body"]),
    "an indent": ("    Lock", "\tLock", [TAKE + "format"]),
    "a pointer's side": ("char* name", "char *name", [TAKE + "format"]),
    "an attribute": ("[[nodiscard]]", "[[deprecated]]", [TAKE + "modifiers"]),
    "const": ("sku) const", "sku)", [TAKE + "signature"]),
    "a default": ("size = 1", "size = 2", ["modified shop.Shelf.Shelf: signature"]),
    "an initialiser": ("size_(size)", "size_(size + 1)", ["modified shop.Shelf.Shelf: body"]),
    "a template": ("<class T>", "<class T, int N>", ["modified shop.Shelf: signature"]),
    "a comment": ("Holds", "Keeps", ["modified shop.Shelf: doc"]),
    "a new method": ("void tidy();", "void tidy();\n  void put();", ["added shop.Shelf.put"]),
    "a removed struct": (
        "  struct Slot { int sku; };\n",
        "",
        ["removed shop.Shelf.Slot", "removed shop.Shelf.Slot.sku"],
    ),
    "a renamed enum": ("Region", "Zone", ["modified shop.Region -> shop.Zone: name"]),
    "a cast is no call": ("(sku); }", "(static_cast<int>(sku)); }", [TAKE + "body"]),
    "a call": (
        "tax::rate",
        "fee<int>",
        [TAKE + "body, relations", "shop.Shelf.take +call fee", "shop.Shelf.take -call tax::rate"],
    ),
    "a base": (
        "Base<T>",
        "ui::Box",
        [
            "modified shop.Shelf: signature, relations",
            "shop.Shelf +extends ui::Box",
            "shop.Shelf -extends Base",
        ],
    ),
}

TestCpp = language_tests("shop.hpp", SOURCE, SYMBOLS, EDITS)

TestDefinitions = language_tests(
    "shop.cc",
    """
    int Shelf::count = 0;
    Shelf::Shelf(int size) : size_(size) {}
    template <class T> T& Shelf<T>::take(int sku) { return items[sku]; }
    static int helper() { return 1; }
    int total() { return 2; }
    TEST_F(ShelfTest, Takes) { check(1); }
    TEST_F(ShelfTest, Counts) { check(2); }
    """,
    [
        "Constant Shelf.count",
        "Method Shelf.Shelf(size)",
        "Method Shelf.take(sku)",
        "Function helper()",
        "Function total() public",
        "Method ShelfTest.Takes()",
        "Method ShelfTest.Counts()",
    ],
    {"a test": ("check(2)", "check(3)", ["modified ShelfTest.Counts: body"])},
)

CLASS = "class Shelf {\n  Shelf(int n) { fill(n, 0); }\n  ~Shelf() { drain(1); }\n};\n"

TestConstructors = language_tests(
    "shop.h",
    CLASS,
    ["Class Shelf public", "Method Shelf.Shelf(n)", "Method Shelf.~Shelf()"],
    {"a renamed class": (CLASS, CLASS.replace("Shelf", "Rack"), ["modified Shelf -> Rack: name"])},
)

LABELS = """
    class SHOP_API Shelf {
     public:
      Shelf(int size) : size_(size) { fill(size, 0); }
      ~Shelf() { drain(size_); }
      int take() SHOP_LOCKS(mutex_);
      using Base::put;
      int count(Filter filter = {});

     private:
      int size_ GUARDED_BY(mutex_);
    };
    template <> struct hash<int> {};
    Shelf::Shelf() :
    #ifdef DEBUG
        traced_(true),
    #endif
        items_(new Item*[4]) {}
"""

LABEL_SYMBOLS = [
    "Class Shelf public",
    "Method Shelf.Shelf(size) public",
    "Method Shelf.~Shelf() public",
    "Method Shelf.take() public",
    "Method Shelf.count(filter?) public",
    "Field Shelf.size_",
    "Struct hash public",
    "Method Shelf.Shelf()",
]

LABEL_EDITS = {
    "made private": ("  int count", " private:\n  int count", ["modified Shelf.count: modifiers"]),
    "made protected": ("private:", "protected:", ["modified Shelf.size_: modifiers"]),
    "a member with a new label": (
        " private:",
        " protected:\n  int n;\n private:",
        ["added Shelf.n"],
    ),
    "a label that no symbol shows": (
        "  using Base::put;",
        " private:\n  using Base::put;\n public:",
        ["modified Shelf: body"],
    ),
    "a specialisation": ("<int>", "<long>", ["modified hash: signature"]),
}

TestNamedTests = language_tests(
    "shop.cc",
    """
    SHOP_INLINE Shelf::Shelf() SHOP_NOEXCEPT {}
    TEST_CASE("takes one", "[shelf]") {
      SECTION("at first") { check(container_of(link, struct item, next), 1); }
    }
    """,
    ["Method Shelf.Shelf()", "Function takes one()"],
    {
        "a section": ("at first", "at last", ["modified takes one: body"]),
        "a tag": ("[shelf]", "[slow]", ["modified takes one: signature"]),
    },
)

TestLabels = language_tests("shop.h", LABELS, LABEL_SYMBOLS, LABEL_EDITS)
