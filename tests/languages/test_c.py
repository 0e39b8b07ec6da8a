from tests.languages.table import language_tests

SOURCE = r"""
    #include <stdio.h>
    #include "tax.h"

    static const char *names[] = {"a", "b"};
    static char *grid[2][2] = {0};
    static int (*hook)(int);
    int elsewhere(void);

    /* Adds up. */
    int total(const int items[], int count, int (*price)(int))
    {
        int amount = 0, other;
        for (int i = 0; i < count; i++) {
            amount += price(items[i]) + ++count;
        }
    #ifdef DEBUG
        int traced = 1;
    #endif
        printf("%d in  all", amount);
        return amount;
    }

    static char **split(char *text, ...) { return shop->split(text); }

    void (*handler(void))(int) { return 0; }
"""

SYMBOLS = [
    "Constant names",
    "Constant grid",
    "Constant hook",
    "Function elsewhere()",
    "Function total(items, count, price) public",
    "Function split(text, *)",
    "Function handler() public",
]

BODY, FORMAT = ["modified total: body"], ["modified total: format"]

EDITS = {
    "a constant": ('"b"', '"c"', ["modified names: body"]),
    "a trailing comma": ('"b"}', '"b",}', ["modified names: format"]),
    "a local": ("amount = 0", "amount = 1", BODY),
    "space in a string": ("in  all", "in all", BODY),
    "space that parts operators": ("+ ++count", "++ +count", BODY),
    "a brace": ("(int))\n{", "(int)) {", FORMAT),
    "an indent": ("        amount +=", "\tamount +=", FORMAT),
    "a comment": ("Adds up", "Sums", ["modified total: doc"]),
    "a parameter": ("int count", "long count", ["modified total: signature"]),
    "static": ("static char **", "char **", ["modified split: modifiers"]),
    "a new function": ("/* Adds", "/* New. */\nvoid put(void) {}\n\n/* Adds", ["added put"]),
    "a call": (
        "shop->split",
        "cut",
        ["modified split: body, relations", "split +call cut", "split -call shop->split"],
    ),
    "an include": (
        "stdio",
        "math",
        ["modified (module): body", "shop.c +import math.h", "shop.c -import stdio.h"],
    ),
}

TestC = language_tests("shop.c", SOURCE, SYMBOLS, EDITS)

HEADER = """
    #ifndef SHOP_H
    #define SHOP_H

    #define LIMIT 3

    typedef unsigned long price_t;
    typedef char *(*namer_t)(int);
    typedef struct shelf {
        int size;
        char *names[4];
        void (*on_take)(int);
    } shelf_t;
    enum region { EU, US = 4 };

    extern int verbose;
    int total(const char *, int count);

    #endif
"""

HEADER_SYMBOLS = [
    "Macro LIMIT public",
    "TypeAlias price_t public",
    "TypeAlias namer_t public",
    "Struct shelf_t public",
    "Field shelf_t.size public",
    "Field shelf_t.names public",
    "Field shelf_t.on_take public",
    "Enum region public",
    "Constant region.EU public",
    "Constant region.US public",
    "Constant verbose public",
    "Function total(, count) public",
]

HEADER_EDITS = {
    "a macro": ("LIMIT 3", "LIMIT 4", ["modified LIMIT: body"]),
    "a field's type": ("int size", "long size", ["modified shelf_t.size: signature"]),
    "a new field": ("int size;", "int size;\n    int free;", ["added shelf_t.free"]),
    "a new enumerator": ("US = 4", "US = 4, UK", ["added region.UK"]),
    "an enumerator's value": ("US = 4", "US = 5", ["modified region.US: body"]),
    "a renamed struct": ("shelf_t", "rack_t", ["modified shelf_t -> rack_t: name"]),
    "a new prototype": ("int total", "void put(void);\nint total", ["added put"]),
}

TestHeader = language_tests("shop.h", HEADER, HEADER_SYMBOLS, HEADER_EDITS)

MACROS = r"""
    #ifdef __cplusplus
    extern "C" {
    #endif

    #define LIMIT 3 // At most.
    #define WARN(text, ...) do { \
        /* Loudly. */ \
        log("shop:  " text); \
    } while (0)

    SHOP_API shelf *make(int size);
    SHOP_PUBLIC(char *) name_of(shelf *it);
    int SHOP_CALL count(void);
    void note(const char *format, ...) SHOP_PRINTF(1, 2);
    static inline int twice(int n) {
        shelf_for_each(item, all) {
            n++;
        }
        return n;
    }

    #ifdef __cplusplus
    }
    #endif
"""

MACRO_SYMBOLS = [
    "Macro LIMIT public",
    "Macro WARN(text, *) public",
    "Function make(size) public",
    "Function name_of(it) public",
    "Function count() public",
    "Function note(format, *) public",
    "Function twice(n) public",
]

MACRO_EDITS = {
    "a comment on a macro": ("At most", "No more", ["modified LIMIT: doc"]),
    "a comment in a macro": ("Loudly", "Softly", ["modified WARN: doc"]),
    "space in a macro's string": ("shop:  ", "shop: ", ["modified WARN: body"]),
    "a realigned backslash": ("{ \\", "{     \\", ["modified WARN: format"]),
    "an export macro": ("SHOP_API shelf", "shelf", ["modified make: modifiers"]),
    "a new export": ("SHOP_API", "SHOP_API int put(void);\nSHOP_API", ["added put"]),
    "a type in a macro": ("(char *)", "(void *)", ["modified name_of: signature"]),
    "an annotation": ("(1, 2)", "(1, 3)", ["modified note: signature"]),
    "a loop macro": ("shelf_for_each", "rack_for_each", ["modified twice: body"]),
}

TestMacros = language_tests("shop.h", MACROS, MACRO_SYMBOLS, MACRO_EDITS)

TestTypesInSourceFiles = language_tests(
    "shop.c",
    "#define LIMIT 3\nstruct shelf { int size; };\n",
    ["Macro LIMIT", "Struct shelf", "Field shelf.size"],
    {"a field": ("int", "long", ["modified shelf.size: signature"])},
)
