from tests.languages.table import language_tests

SOURCE = r"""
    # frozen_string_literal: true

    require "json"

    module Shop
      LIMIT = 3

      class Empty
      end

      # Holds things.
      class Shelf < Base
        include Countable

        def self.open(path) = new(path)

        class << self
          def all(...); end
        end

        def take(sku, count = 1, *more, exact:, region: 'eu', **rest, &block)
          amount = Tax.rate(sku)
          log "#{amount} in  all", %w[+ -]
          <<~TEXT
            Taken.
          TEXT
        end

        def label
          <<-RAW
            Shelf
          RAW
        end

        private def tidy; end

        private

        SLOTS = 4

        def self.build; end

        def size=(value)
          @size = value
        end
      end

      class Till
        def pay(amount)
          drawer.push(amount, Time.now)
        end
      end
    end
"""

SYMBOLS = [
    "Trait Shop public",
    "Constant Shop.LIMIT public",
    "Class Shop.Empty public",
    "Class Shop.Shelf public",
    "Method Shop.Shelf.self.open(path) public",
    "Class Shop.Shelf.self public",
    "Method Shop.Shelf.self.all(*) public",
    "Method Shop.Shelf.take(sku, count?, *more, :exact, :region?, **rest) public",
    "Method Shop.Shelf.label() public",
    "Method Shop.Shelf.tidy()",
    "Constant Shop.Shelf.SLOTS public",
    "Method Shop.Shelf.self.build() public",
    "Method Shop.Shelf.size=(value)",
    "Class Shop.Till public",
    "Method Shop.Till.pay(amount) public",
]

TAKE = "modified Shop.Shelf.take: "

EDITS = {
    "a constant": ("LIMIT = 3", "LIMIT = 4", ["modified Shop.LIMIT: body"]),
    "space in a string": ("in  all", "in all", [TAKE + "body"]),
    "space in a word list": ("[+ -]", "[+-]", [TAKE + "body"]),
    "quotes": ("'eu'", '"eu"', [TAKE + "format"]),
    "quotes that matter": ('"#{amount} in  all"', "'#{amount} in  all'", [TAKE + "body"]),
    "brackets around arguments": ("rate(sku)", "rate sku", [TAKE + "format"]),
    "an indented heredoc": ("  Taken.\n      TEXT", "    Taken.\n        TEXT", [TAKE + "format"]),
    "a heredoc that keeps its indent": (
        "  Shelf\n      RAW",
        "    Shelf\n        RAW",
        ["modified Shop.Shelf.label: body"],
    ),
    "a default": ("count = 1", "count = 2", [TAKE + "signature"]),
    "a comment": ("Holds", "Keeps", ["modified Shop.Shelf: doc"]),
    "a magic comment": ("literal: true", "literal: false", ["modified (module): body"]),
    "private": ("private def", "def", ["modified Shop.Shelf.tidy: modifiers"]),
    "empty brackets": ("def label", "def label()", ["modified Shop.Shelf.label: format"]),
    "a first statement": ("tidy; end", "tidy; 1; end", ["modified Shop.Shelf.tidy: body"]),
    "a first method": ("Empty\n", "Empty\n    def put; end\n", ["added Shop.Empty.put"]),
    "a renamed class": ("Till", "Desk", ["modified Shop.Till -> Shop.Desk: name"]),
    "a call": (
        "Tax.rate",
        "fee",
        [TAKE + "body, relations", "Shop.Shelf.take +call fee", "Shop.Shelf.take -call Tax.rate"],
    ),
    "a mixin": (
        "Countable",
        "Ui::Box",
        [
            "modified Shop.Shelf: body, relations",
            "Shop.Shelf +extends Ui::Box",
            "Shop.Shelf -extends Countable",
        ],
    ),
    "a require": (
        'require "json"',
        'require_relative "tax"',
        ["modified (module): body", "shop.rb +import tax", "shop.rb -import json"],
    ),
}

TestRuby = language_tests("shop.rb", SOURCE, SYMBOLS, EDITS)

LABELS = """
    class Shelf
      # How many.
      def count(exact)
        1
      end

      attr_reader :size, :owner
      attr_accessor :label
      alias_method :length, :size

      SLOTS = 4
      private_constant :SLOTS

      def tidy; end
      private :tidy

      def sweep; end
    end
"""

LABEL_SYMBOLS = [
    "Class Shelf public",
    "Method Shelf.count(exact) public",
    "Field Shelf.size public",
    "Field Shelf.owner public",
    "Field Shelf.label public",
    "Field Shelf.length public",
    "Constant Shelf.SLOTS",
    "Method Shelf.tidy()",
    "Method Shelf.sweep() public",
]

LABEL_EDITS = {
    "a first member with a comment": ("(exact)", "(rough)", ["modified Shelf.count: signature"]),
    "a new first member": ("Shelf\n", "Shelf\n  # Adds.\n  def put; end\n\n", ["added Shelf.put"]),
    "a new reader": (":owner", ":owner, :row", ["added Shelf.row"]),
    "a lost writer": ("attr_accessor", "attr_reader", ["modified Shelf.label: signature"]),
    "made private": ("  def sweep", "  private\n  def sweep", ["modified Shelf.sweep: modifiers"]),
}

TestLabels = language_tests("shop.rb", LABELS, LABEL_SYMBOLS, LABEL_EDITS)
