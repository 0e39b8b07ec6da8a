from tests.languages.table import language_tests

SOURCE = r"""
    <?php

    namespace Shop;

    use Tax\Rates;
    use Ui\{Box, Label as Tag};

    require __DIR__ . '/setup.php';

    define('LIMIT', 3);

    function total(array &$items, $region = 'eu', int ...$more): int
    {
        $amount = Rates::of($region);
        return "$amount in  all" . <<<TEXT
            Done.
            TEXT;
    }

    enum Region: int
    {
        case Eu = 1;
    }

    interface Store
    {
        public function count();
    }

    /** Holds things. */
    class Shelf extends Base implements Store
    {
        use Counts;

        private const SLOTS = 4;
        protected ?int $size = null;

        public function __construct(private int $row = 1) {}

        #[Pure]
        function take($sku)
        {
            return new class { public $inner; public function run() {} };
        }

        private static function tidy() {}
    }
"""

SYMBOLS = [
    "Constant LIMIT public",
    "Function total($items, $region?, *$more) public",
    "Enum Region public",
    "Constant Region.Eu public",
    "Interface Store public",
    "Method Store.count() public",
    "Class Shelf public",
    "Constant Shelf.SLOTS",
    "Field Shelf.$size public",
    "Method Shelf.__construct($row?) public",
    "Method Shelf.take($sku) public",
    "Function Shelf.take.run()",
    "Method Shelf.tidy()",
]

BODY, FORMAT = ["modified total: body"], ["modified total: format"]

EDITS = {
    "a constant": ("', 3", "', 4", ["modified LIMIT: body"]),
    "space in a string": ("in  all", "in all", BODY),
    "quotes": ("'eu'", '"eu"', FORMAT),
    "quotes that matter": ('"$amount in  all"', "'$amount in  all'", BODY),
    "an indented heredoc": ("Done.\n        TEXT", "  Done.\n          TEXT", FORMAT),
    "a heredoc's text": ("Done.", "  Done.", BODY),
    "a trailing comma": ("...$more", "...$more,\n", FORMAT),
    "a reference": ("&$items", "$items", ["modified total: signature"]),
    "an attribute": ("#[Pure]", "#[Deprecated]", ["modified Shelf.take: modifiers"]),
    "access": ("protected ?int", "private ?int", ["modified Shelf.$size: modifiers"]),
    "a comment": ("Holds", "Keeps", ["modified Shelf: doc"]),
    "a new method": ("    #[Pure]", "    function put() {}\n\n    #[Pure]", ["added Shelf.put"]),
    "a renamed class": ("Shelf", "Rack", ["modified Shelf -> Rack: name"]),
    "a call": (
        "Rates::of",
        "$tax?->rate",
        ["modified total: body, relations", "total +call $tax->rate", "total -call Rates::of"],
    ),
    "a trait": (
        "    use Counts;\n",
        "",
        ["modified Shelf: body, relations", "Shelf -extends Counts"],
    ),
    "a grouped use": (
        "Ui\\",
        "Web\\",
        ["modified (module): body", "shop.php +import Web", "shop.php -import Ui"],
    ),
    "a require": (
        "setup",
        "boot",
        ["modified (module): body", "shop.php +import /boot.php", "shop.php -import /setup.php"],
    ),
}

TestPhp = language_tests("shop.php", SOURCE, SYMBOLS, EDITS)
