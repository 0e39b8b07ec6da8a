"""The diff itself. It is pure: two readers in, ordered events out."""
