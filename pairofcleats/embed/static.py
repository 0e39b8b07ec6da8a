"""The static model in the `wordllama` wheel: a text's vector is a weighted sum of its words'.

Its two files are read directly. Importing that package would reconfigure logging, and its loader
would try a download.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pairofcleats.embed.words import words
from pairofcleats.errors import extra

_MAX_WORD = 40


@cache
def _model() -> tuple[Any, NDArray[np.float16]]:
    with extra("search"):
        from safetensors.numpy import load_file
        from tokenizers import Tokenizer

        spec = find_spec("wordllama")
        if not (spec and spec.origin):
            raise ModuleNotFoundError(name="wordllama")
    home = Path(spec.origin).parent
    tokenizer = Tokenizer.from_file(str(home / "tokenizers/l2_supercat_tokenizer_config.json"))
    [table] = load_file(home / "weights/l2_supercat_256.safetensors").values()
    return tokenizer, table


def embed(texts: Sequence[str]) -> NDArray[np.float32]:
    tokenizer, table = _model()
    counts = [Counter(word for word in words(text) if len(word) <= _MAX_WORD) for text in texts]
    rows = {word: at for at, word in enumerate({word: None for each in counts for word in each})}
    # Each distinct word is tokenised once, which is many times less work than each text.
    of_words = np.zeros((len(rows), table.shape[1]), np.float32)
    for word, row in rows.items():
        of_words[row] = table[tokenizer.encode(word, add_special_tokens=False).ids].sum(
            0, np.float32
        )
    vectors = np.zeros((len(texts), table.shape[1]), np.float32)
    for row, each in enumerate(counts):
        weights = np.array([1 + math.log(count) for count in each.values()], np.float32)
        vectors[row] = (of_words[[rows[word] for word in each]] * weights[:, None]).sum(0)
    return vectors
