"""The peers of compare-encoders: word vectors from PyTorch or ONNX Runtime.

Sentences are sorted by length, so that batches have little padding.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
import torch
from transformers import AutoModel, AutoTokenizer

BATCH = 32
INPUTS = ["input_ids", "attention_mask"]

Runtime = Callable[[dict[str, Any]], Any]


class Hidden(torch.nn.Module):  # type: ignore[misc, unused-ignore]
    """The model with positional inputs and one output, as the exporter needs."""

    def __init__(self, model: Any) -> None:
        super().__init__()
        self.model = model

    def forward(self, input_ids: Any, attention_mask: Any) -> Any:
        return self.model(input_ids, attention_mask=attention_mask).last_hidden_state


def pytorch(model: Any, _folder: Path) -> Runtime:
    def run(batch: dict[str, Any]) -> Any:
        with torch.inference_mode():
            tensors = {name: torch.from_numpy(own) for name, own in batch.items()}
            return model(**tensors).numpy()

    return run


def onnx(model: Any, folder: Path) -> Runtime:
    path = folder / "model.onnx"
    if not path.exists():
        torch.onnx.export(
            model,
            tuple(torch.tensor([[1, 1, 1], [1, 1, 0]]) for _ in INPUTS),
            path,
            input_names=INPUTS,
            dynamic_axes={name: {0: "batch", 1: "length"} for name in INPUTS},
            dynamo=False,
        )
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = torch.get_num_threads()
    session = onnxruntime.InferenceSession(path, options)
    return lambda batch: session.run(None, batch)[0]


def word_vectors(run: Runtime, tokenizer: Any, sentences: list[list[str]]) -> Any:
    encoded = tokenizer(sentences, is_split_into_words=True)
    ids = encoded["input_ids"]
    order = sorted(range(len(ids)), key=lambda index: len(ids[index]))
    vectors = {}
    for start in range(0, len(order), BATCH):
        indices = order[start : start + BATCH]
        batch = tokenizer.pad({INPUTS[0]: [ids[i] for i in indices]}, return_tensors="np")
        for index, hidden in zip(indices, run(dict(batch)), strict=True):
            words = np.array([-1 if own is None else own for own in encoded.word_ids(index)])
            shares = (np.arange(len(sentences[index]))[:, None] == words).astype("f4")
            counts = np.maximum(shares.sum(1, keepdims=True), 1)
            vectors[index] = np.einsum("ws,sh->wh", shares / counts, hidden[: len(words)])
    return np.concatenate([vectors[index] for index in range(len(ids))])


def main(runtime: str, name: str, text: str, output: str, layers: str) -> None:
    folder = Path(output)
    sentences = [line.split() for line in Path(text).read_text("utf-8").splitlines()]
    tokenizer = AutoTokenizer.from_pretrained(name)
    model = AutoModel.from_pretrained(
        name, num_hidden_layers=int(layers), add_pooling_layer=False
    )
    run = (pytorch if runtime == "pytorch" else onnx)(Hidden(model).eval(), folder)
    word_vectors(run, tokenizer, sentences[:BATCH])
    started = time.perf_counter()
    vectors = word_vectors(run, tokenizer, sentences)
    (folder / "seconds").write_text(str(time.perf_counter() - started))
    vectors.astype("f4").tofile(folder / "vectors")


if __name__ == "__main__":
    main(*sys.argv[1:])
