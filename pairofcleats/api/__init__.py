"""The operations of the product. The command line is a thin front over them."""
