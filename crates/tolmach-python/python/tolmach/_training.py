"""Training a translator."""

from collections.abc import Iterable, Sequence

from . import _native
from ._arguments import Corpus, Pairs, Path, Settings, Text, corpus, corpus_of, to_json
from ._components import Components, Metric, PhraseFeature, Tokenizer
from ._progress import Progress, reporting
from ._translator import Translator


def train(
    source: Corpus,
    target: Text | None = None,
    *,
    dev: Pairs | None = None,
    recipe: str = "best",
    source_lang: str | None = None,
    target_lang: str | None = None,
    columns: Sequence[str | int] | None = None,
    tokenized: bool = False,
    updatable: bool = False,
    max_size: int | None = None,
    lm_text: Text = (),
    word_list: Text = (),
    settings: Settings | None = None,
    tokenizer: Tokenizer | None = None,
    target_tokenizer: Tokenizer | None = None,
    features: Iterable[PhraseFeature] = (),
    metric: str | Metric | None = None,
    checkpoint: Path | None = None,
    progress: Progress = None,
) -> Translator:
    """Trains a translator, as `tolmach train` does.

    Args:
        source: The source sentences. With no `target`, pairs, or a TMX, XLIFF, PO, TSV, CSV or JSON Lines file.
        target: Their translations.
        dev: Pairs to tune on. By default, part of the corpus if that is large enough.
        recipe: `best`, `thorough`, `characters`, `moses`, or that of a paper.
        source_lang: A language code, such as `fr`. By default, the file's own.
        target_lang: The same for the target.
        columns: A table's two columns, by name or by number from 1.
        tokenized: Whether to split the text at blanks, and leave its tokens as they are.
        updatable: Whether the model can `learn`.
        max_size: The most bytes for the saved model.
        lm_text: More text in the target language.
        word_list: Words of the target language, for the recipe `characters`.
        settings: Any others, named and nested as in the command's settings file.
        tokenizer: Cuts text in place of the built-in tokeniser.
        target_tokenizer: The same, if the target needs another.
        features: Further scores of phrase pairs.
        metric: What to tune for instead of BLEU.
        checkpoint: A folder for each finished stage, so that the same call resumes. Delete it when you are done.
        progress: A function of a stage's name, its finished steps and all its steps; or whether to show a line.
    """
    languages = (source_lang, target_lang)
    changes = to_json(
        settings,
        languages=[code or "" for code in languages] if any(languages) else None,
        tokenization="blanks" if tokenized else None,
        updatable=updatable or None,
        max_size=max_size,
    )
    components = Components(tokenizer, target_tokenizer, tuple(features))
    with reporting(progress) as report:
        model = _native.train(
            corpus(source, target, languages, columns),
            None if dev is None else corpus_of(dev, languages, columns),
            recipe,
            changes,
            lm_text,
            word_list,
            components.native(),
            None if metric is None else _native.Metric(metric, to_json()),
            checkpoint,
            report,
        )
    return Translator(model, components)
