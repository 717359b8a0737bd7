"""A made-up language, and a tiny encoder for it that is built here, with no download."""

import random

import pytest

NAMES = [a + b + c for a in "bdfgk" for b in "aeiou" for c in "lmn"]


def sentence(generator):
    """The last word is a verb after "Does" and else a noun, which only a far word can tell."""
    is_question = generator.random() < 0.5
    opening = ("Does", "AUX", "aux", "Mood=Int") if is_question else ("Bring", "AUX", "aux", "_")
    middle = [(generator.choice(NAMES), "NOUN", "n", "_") for _ in range(generator.randint(3, 5))]
    last = ("work", "VERB", "v", "VerbForm=Inf") if is_question else ("work", "NOUN", "n", "_")
    return [opening, *middle, last, (".", "PUNCT", "stop", "_")]


@pytest.fixture(scope="session")
def language(tmp_path_factory):
    """A folder with corpus.conllu, text/ and teacher/."""
    torch = pytest.importorskip("torch", reason="needs the teach extra")
    transformers = pytest.importorskip("transformers", reason="needs the teach extra")
    folder, generator = tmp_path_factory.mktemp("language"), random.Random(0)
    with open(folder / "corpus.conllu", "w") as stream:
        for _ in range(1000):
            for number, (word, *labels) in enumerate(sentence(generator), 1):
                print(
                    number, word, word.lower(), *labels, 0, "dep", "_", "_", sep="\t", file=stream
                )
            print(file=stream)
    (folder / "text").mkdir()
    for name in ("a.txt", "b.txt"):
        texts = (" ".join(row[0] for row in sentence(generator)) for _ in range(400))
        (folder / "text" / name).write_text("\n\n".join(texts))

    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "does", "bring", "work", "."]
    pieces += [*"bdfgk", *(f"##{letter}" for letter in "aeioulmn")]
    (folder / "teacher").mkdir()
    (folder / "teacher" / "vocab.txt").write_text("\n".join(pieces))
    torch.manual_seed(0)
    config = transformers.BertConfig(
        vocab_size=len(pieces),
        hidden_size=64,
        num_hidden_layers=1,
        num_attention_heads=4,
        intermediate_size=64,
        max_position_embeddings=40,
        initializer_range=0.1,
    )
    transformers.BertModel(config).save_pretrained(folder / "teacher")
    return folder
