"""How many texts go into a request. No endpoint states its limits, so refusals reveal them."""

from collections.abc import Sequence

# OpenAI allows 8,192 tokens an input, and 2,048 inputs or 300,000 tokens a request. A token is at
# least a byte, so these keep within that with no tokenizer.
MAX_TEXT_BYTES = 8000
_MAX_BYTES = 250_000
_MAX_COUNT = 128
_SUCCESSES_TO_GROW = 8


class Batching:
    def __init__(self) -> None:
        self._count = _MAX_COUNT
        self._successes = 0
        self._suspect_size = MAX_TEXT_BYTES + 1

    def take(self, texts: Sequence[bytes], start: int) -> list[bytes]:
        """A text as long as one that was refused goes alone, so that it spoils no batch."""
        batch: list[bytes] = []
        size = 0
        for text in texts[start : start + self._count]:
            if len(text) >= self._suspect_size:
                return batch or [text]
            if (size := size + len(text)) > _MAX_BYTES:
                break
            batch.append(text)
        return batch

    def accepted(self) -> None:
        self._successes += 1
        if self._successes >= _SUCCESSES_TO_GROW:
            self._count, self._successes = min(2 * self._count, _MAX_COUNT), 0

    def refused(self, count: int) -> None:
        self._count, self._successes = count // 2, 0

    def found_too_long(self, size: int) -> None:
        """The refusals that led to this text were not about the size of the batch."""
        if size < self._suspect_size:
            self._suspect_size, self._count = size, _MAX_COUNT
