//! Writing a Moses model.

use std::fs;
use std::path::Path;

use tolmach_core::{Monitor, PhraseTable, Vocabulary, Weights, is_blank};
use tolmach_corpus::Tokenization;
use tolmach_decode::UnknownWords;
use tolmach_io::OutputFile;
use tolmach_lm::arpa_spelling;
use tolmach_phrase::{Table, moses_spellings};

use super::{SPELLING, scheme};
use crate::features::{Declaration, FeatureKind, names_of};
use crate::{Error, Translator};

const SAME_WORDS: &str = "spellings keep words apart";

impl Translator {
    /// Writes its phrase-based model into `folder`, which is made if need be, as a moses.ini and
    /// gzipped text files. Any files of those names are replaced, the moses.ini last.
    ///
    /// What the default recipe adds to Moses's features is left out with a warning, and the others
    /// then get their default weights. Any other feature that Moses lacks is an error.
    pub fn export_moses(&self, folder: impl AsRef<Path>, monitor: &Monitor) -> Result<(), Error> {
        let (folder, parts) = (folder.as_ref(), &self.parts);
        let weights = self.moses_weights(monitor)?;
        let unwritable =
            |cause| tolmach_io::Error::Write { file: folder.display().to_string(), cause };
        let absolute =
            fs::create_dir_all(folder).and_then(|()| folder.canonicalize()).map_err(unwritable)?;
        let ini_prefix = absolute
            .to_str()
            .filter(|path| !path.contains(|letter| is_blank(letter) || "#=".contains(letter)));
        let ini_prefix = ini_prefix
            .map(|path| format!("{path}{}", std::path::MAIN_SEPARATOR))
            .unwrap_or_else(|| {
                monitor.warn(
                    "a moses.ini cannot hold this folder's path, so run Moses from inside it",
                );
                String::new()
            });
        if self.tokenization() != Tokenization::Blanks {
            monitor.warn("a Moses model has no tokeniser or casing, so its input must come tokenised and truecased");
        }
        if !self.decoder_kind().uses_phrases() {
            monitor.warn(
                "Moses has no word or block decoder, so only the phrase-based model is written",
            );
        }

        let vocabularies =
            [parts.table.source_vocabulary(), parts.table.target_vocabulary()].into_iter();
        let vocabularies =
            vocabularies.chain(parts.language_models.iter().map(|model| model.vocabulary()));
        let words: Vocabulary = vocabularies.flat_map(Vocabulary::words).collect();
        let spellings = moses_spellings(&words);
        let safe = |word: &str| {
            words.id(word).and_then(|id| spellings.word(id)).unwrap_or(word).to_owned()
        };
        let written = |word: &str| arpa_spelling(&safe(word)).into_owned();

        monitor.stage("Writing the tables", 0)?;
        let table = parts.table.respelled(written).expect(SAME_WORDS);
        let create = |name| OutputFile::create_text(folder.join(file_name(name)));
        let mut phrases = create(Table::TRANSLATION)?;
        let reordering = (parts.declarations.iter())
            .filter(|feature| matches!(feature.kind, FeatureKind::LexicalReordering(_)))
            .map(|feature| Ok((&feature.name[..], create(&feature.name)?)));
        let mut files = reordering.collect::<Result<Vec<_>, Error>>()?;
        let mut groups = Vec::from_iter(files.iter_mut().map(|(name, file)| (*name, file)));
        table.write_moses(&mut phrases, &mut groups)?;
        monitor.check()?;
        phrases.commit()?;
        files.into_iter().try_for_each(|(_, file)| file.commit())?;
        monitor.stage("Writing the language model", 0)?;
        for (name, model) in
            names_of(&parts.declarations, FeatureKind::LanguageModel).zip(&parts.language_models)
        {
            model.respelled(safe).expect(SAME_WORDS).save_arpa(folder.join(file_name(name)))?;
        }

        let mut lines = self.ini_lines(&ini_prefix, &weights);
        let respelled = words
            .words()
            .map(|word| (written(word), word))
            .filter(|(written, word)| written != word);
        lines.extend(respelled.map(|(written, word)| format!("{SPELLING} {written} {word}")));
        let mut ini = OutputFile::create(folder.join("moses.ini"))?;
        ini.write((lines.join("\n") + "\n").as_bytes())?;
        Ok(ini.commit()?)
    }

    /// The weights to write, which for a lesser model are not its own.
    fn moses_weights(&self, monitor: &Monitor) -> Result<Weights, Error> {
        let is_like_best = names_of(&self.parts.declarations, FeatureKind::Evidence).count() > 0;
        let mut left_out = Vec::new();
        for Declaration { kind, name, .. } in &self.parts.declarations {
            match kind {
                _ if kind.is_in_moses() => {}
                _ if is_like_best && kind.is_extra() => left_out.push(&name[..]),
                FeatureKind::DistortionToEnd => {
                    return Err(Error::NotInMoses { feature: "the end jump".to_owned() });
                }
                _ => return Err(Error::NotInMoses { feature: format!("its feature `{name}`") }),
            }
        }
        if left_out.is_empty() {
            return Ok(self.decoding.phrase_weights.clone());
        }
        monitor.warn(&format!(
            "Moses lacks {}, so a weaker, untuned model is written; one that is trained with \
             `--recipe moses` is exported whole",
            left_out.join(", ")
        ));
        Ok(self.features().complete(&Weights::default())?)
    }

    fn ini_lines(&self, folder: &str, weights: &Weights) -> Vec<String> {
        let search = self.search_settings();
        let mut lines = vec![
            "[input-factors]\n0\n\n[mapping]\n0 T 0\n\n[search-algorithm]\n1\n".to_owned(),
            format!("[cube-pruning-pop-limit]\n{}\n", search.pop_limit),
            format!("[distortion-limit]\n{}\n", search.distortion_limit),
            format!("[max-phrase-length]\n{}\n", self.table().max_source_length().max(1)),
        ];
        lines.extend(
            (search.unknown_words == UnknownWords::Drop).then(|| "[drop-unknown]\n1\n".to_owned()),
        );
        lines.push("[feature]".to_owned());
        let features = || {
            self.parts
                .declarations
                .iter()
                .zip(weights.iter())
                .filter(|(feature, _)| feature.kind.is_in_moses())
        };
        let mut orders = self.language_models().iter().map(|model| model.ngram_counts().len());
        for (Declaration { kind, name, moses_name, is_fixed }, (_, weights)) in features() {
            let path = format!("path={folder}{}", file_name(name));
            let table =
                format!("num-features={} input-factor=0 output-factor=0 {path}", weights.len());
            let feature = match kind {
                FeatureKind::Translation => {
                    format!("PhraseDictionaryMemory {table} table-limit={}", search.table_limit)
                }
                FeatureKind::LexicalReordering(layout) => format!(
                    "LexicalReordering type={} {table}",
                    scheme::name(*layout).unwrap_or_default()
                ),
                FeatureKind::LanguageModel => {
                    format!("KENLM factor=0 order={} {path}", orders.next().unwrap_or_default())
                }
                _ => kind.names().1.trim_end_matches('0').to_owned(),
            };
            let is_held = *is_fixed && *kind != FeatureKind::UnknownWordPenalty;
            lines.push(format!(
                "{feature} name={moses_name}{}",
                if is_held { " tuneable=false" } else { "" }
            ));
        }
        lines.push("\n[weight]".to_owned());
        lines.extend(
            features()
                .map(|(feature, (_, weights))| super::n_best::named(&feature.moses_name, weights)),
        );
        lines
    }
}

/// Such as `phrase-table.gz`, `reordering-table.gz` and `lm-2.arpa.gz`.
fn file_name(feature: &str) -> String {
    match feature.strip_prefix("language-model") {
        Some(number) => format!("lm{number}.arpa.gz"),
        None => {
            feature
                .replace("translation", "phrase-table")
                .replace("lexical-reordering", "reordering-table")
                .replace(['/', '\\'], "-")
                + ".gz"
        }
    }
}
