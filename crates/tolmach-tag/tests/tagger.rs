//! Reading a treebank, and tagging by it.

use tolmach_core::{Monitor, Tagger};
use tolmach_io::{LineReader, ModelFile, ReadSettings};
use tolmach_tag::{Error, PerceptronTagger, TaggerSettings, Treebank};

/// Model-written. A word's id, form and tag; `ferme` is a noun or a verb.
const WORDS: &str = "\
1 la DET,2 ferme NOUN,3-4 du _,3 de ADP,4 le DET,5 village NOUN,,\
1 il PRON,2 ferme VERB,2.1 vite ADV,3 la DET,4 porte NOUN,,\
1 elle PRON,2 porte VERB,3 le DET,4 fromage NOUN,,\
1 il PRON,2 parle VERB,3 lentement ADV,,\
1 elle PRON,2 marche VERB,3 doucement ADV";

fn read(words: &str) -> Result<Treebank, Error> {
    let line = |word: &str| match word.split(' ').collect::<Vec<_>>()[..] {
        [id, form, tag] => format!("{id}\t{form}\t_\t{tag}{}\n", "\t_".repeat(6)),
        _ => format!("{word}\n"),
    };
    let text =
        format!("# text = la ferme du village\n{}", String::from_iter(words.split(',').map(line)));
    Treebank::read(LineReader::new(std::io::Cursor::new(text), "bank", &ReadSettings::default())?)
}

fn tags(tagger: &PerceptronTagger, sentence: &str) -> String {
    let (names, tags) =
        (tagger.tag_names(), tagger.tag(&Vec::from_iter(sentence.split_whitespace())));
    Vec::from_iter(tags.iter().map(|tag| names[usize::from(tag.0)].as_str())).join(" ")
}

#[test]
fn context_and_spelling_decide_a_tag_and_contractions_get_both() {
    let (treebank, mut settings) = (read(WORDS).unwrap(), TaggerSettings::default());
    settings.iterations = 50;
    let trained = PerceptronTagger::train(&treebank, &settings, &Monitor::default()).unwrap();
    let stored = ModelFile::from_bytes(include_bytes!("fixtures/tagger-1.tolmach")).unwrap();
    for tagger in [trained, PerceptronTagger::from_file(&stored).unwrap()] {
        assert_eq!((treebank.len(), tagger.accuracy(&treebank)), (19, 100.0));
        assert_eq!(tags(&tagger, "elle ferme la ferme"), "PRON VERB DET NOUN");
        assert_eq!(tags(&tagger, "la porte du garage"), "DET NOUN ADP+DET NOUN");
        assert_eq!(tags(&tagger, "il chante gaiement"), "PRON VERB ADV");
        assert_eq!(tags(&tagger, ""), "");
        assert_eq!(tagger.accuracy(&read("1 il PRON,2 parle NOUN").unwrap()), 50.0);
    }
}

#[test]
fn a_faulty_treebank_is_refused_at_its_line() {
    for (words, expected) in [
        ("1 la DET,la porte", "line 3: a word of CoNLL-U has 10 fields"),
        ("1 la DET,1 il PRON", "line 3: expected word number 2"),
        ("1 la _", "line 2: the fourth field must be a tag"),
        ("", "without a tagged word"),
    ] {
        let error = read(words).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
