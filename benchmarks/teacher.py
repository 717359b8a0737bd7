"""Time the teacher: the transformer that a user might pick in place of hmmtag.

    python benchmarks/teacher.py TREEBANKS/UD_English-EWT [--sentences 100]

It needs the `teach` extra. This is the first six layers of roberta-base, in 32-bit floats and on
one thread, with a linear layer for the tags. Fine-tuning changes the weights and not the work, so
none is done here, and no tag is scored.
"""

import argparse
import time
from pathlib import Path

import hmmtag
from hmmtag.formats import treebank_file
from hmmtag.tokens.layers import UPOS

ENCODER, LAYERS = "FacebookAI/roberta-base", 6
SENTENCES_EACH = 32  # in one batch, which has sentences of like length


def words_a_second(corpus):
    import torch
    import transformers

    torch.set_num_threads(1)
    transformers.logging.set_verbosity_error()
    tokenizer = transformers.AutoTokenizer.from_pretrained(ENCODER, add_prefix_space=True)
    model = transformers.AutoModelForTokenClassification.from_pretrained(
        ENCODER, num_hidden_layers=LAYERS, num_labels=len(UPOS), dtype=torch.float32
    )

    @torch.inference_mode()
    def tag(sentences):
        pieces = [tokenizer(words, is_split_into_words=True) for words in sentences]
        pieces.sort(key=lambda sentence: len(sentence["input_ids"]))
        for at in range(0, len(pieces), SENTENCES_EACH):
            batch = tokenizer.pad(pieces[at : at + SENTENCES_EACH], return_tensors="pt")
            model(**batch).logits.argmax(-1)

    tag([["Warm", "up"]])
    start = time.perf_counter()
    tag([[word for word, _ in sentence] for sentence in corpus])
    return sum(map(len, corpus)) / (time.perf_counter() - start)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--sentences", type=int, help="how many of the test file's, or else all")
    arguments = parser.parse_args()
    test = hmmtag.read_corpus(treebank_file(arguments.treebank, "test"))
    print(f"{words_a_second(test[: arguments.sentences]):.0f} words a second")


if __name__ == "__main__":
    main()
