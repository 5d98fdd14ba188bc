//! Storing the learned pairs. Their counts are not stored, but made again on opening.

use serde::{Deserialize, Serialize};
use tolmach_align::Aligner;
use tolmach_core::{Alignment, Link, Text, Vocabulary, WordId};
use tolmach_corpus::Truecaser;
use tolmach_io::ModelFile;
use tolmach_io::bits::{BitReader, BitWriter};
use tolmach_lm::Fit;
use tolmach_phrase::UpdatableTable;

use super::Memory;
use super::pairs::{Counted, Pair};
use crate::Error;
use crate::component::{Component, Loader, Saver, role};

/// A pair's source and target as they were written, and its fit if it was counted.
#[derive(Serialize, Deserialize)]
struct Written<Text>([Text; 2], Option<Fit>);

/// The model's words for the counted pairs, and their links. They are stored so that a model does not
/// change when a later release tokenises or aligns differently.
#[derive(Default)]
struct Linked {
    sides: [Text; 2],
    links: Vec<Alignment>,
}

impl Component for Memory {
    const KIND: &str = "tolmach/learned-pairs";
    type Role = role::FeatureBuilder;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        let (_changing, pairs) = (self.begin_change(), self.read());
        let (mut words, mut bits) = (Vocabulary::default(), BitWriter::default());
        for counted in pairs.iter().filter_map(|pair| pair.counted) {
            self.table.with_pair(counted.phrases, |tokens, links| {
                push_pair(tokens, links, &mut words, &mut bits);
            });
        }
        let written = pairs.iter().map(|Pair { texts, counted }| {
            Written(texts.each_ref().map(|text| &**text), counted.map(|counted| counted.fit))
        });
        saver.settings(&self.settings)?;
        saver.value("texts", &Vec::from_iter(written))?;
        saver.sections(|writer, name| {
            writer.vocabulary(&format!("{name}/words"), &words);
            writer.value(&format!("{name}/linked-bits"), &bits.position());
            writer.lazy(&format!("{name}/linked"), &bits.finish());
            self.aligner.write_to(writer, &format!("{name}/aligner"));
            self.target_case.write_to(writer, &format!("{name}/target-case"));
        });
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        let memory = Self::new(
            loader.settings()?,
            loader.sections(|file, name| Aligner::read_from(file, &format!("{name}/aligner")))?,
            loader.sections(|file, name| {
                Truecaser::read_from(file, &format!("{name}/target-case"))
            })?,
            loader.components(),
        )?;
        let written: Vec<Written<Box<str>>> = loader.value("texts")?;
        let fits = Vec::from_iter(written.iter().filter_map(|&Written(_, fit)| fit));
        let Linked { sides, links } =
            loader.sections(|file, name| read_pairs(file, name, fits.len()))?;
        let learn_phrases = |(pair, links)| {
            memory.table.learn([&sides[0].tokens(pair), &sides[1].tokens(pair)], links)
        };
        let learn_ngrams = |(pair, &fit)| memory.language_model.learn(&sides[1].tokens(pair), fit);
        let (phrases, ngrams) = rayon::join(
            || links.into_iter().enumerate().map(learn_phrases).collect::<Result<Vec<_>, _>>(),
            || Vec::from_iter(fits.iter().enumerate().map(learn_ngrams)),
        );
        let mut places = phrases?.into_iter().zip(ngrams);
        for Written(texts, fit) in written {
            let counted =
                |fit| places.next().map(|(phrases, ngrams)| Counted { phrases, ngrams, fit });
            memory.write().push(Pair { texts, counted: fit.and_then(counted) });
        }
        Ok(memory)
    }
}

fn push_pair(
    tokens: [&[&str]; 2],
    links: &Alignment,
    words: &mut Vocabulary,
    bits: &mut BitWriter,
) {
    for side in tokens {
        bits.push_number(side.len() as u32);
        side.iter().for_each(|token| bits.push_number(words.insert(token).0));
    }
    bits.push_number(links.len() as u32);
    for position in links.iter().flat_map(|link| [link.source(), link.target()]) {
        bits.push(position as u64, u8::BITS as usize);
    }
}

fn read_pairs(file: &ModelFile, name: &str, count: usize) -> Result<Linked, tolmach_io::Error> {
    let words = file.vocabulary(&format!("{name}/words"))?;
    let bytes = file.lazy(&format!("{name}/linked"))?;
    let length: usize = file.value(&format!("{name}/linked-bits"))?;
    let (mut bits, mut linked) = (bytes.bits(0..length.min(8 * bytes.len())), Linked::default());
    for _ in 0..count {
        read_pair(&mut bits, &words, &mut linked).ok_or_else(|| file.invalid(name))?;
    }
    Ok(linked)
}

fn read_pair(bits: &mut BitReader<'_>, words: &Vocabulary, linked: &mut Linked) -> Option<()> {
    for side in &mut linked.sides {
        let length = bits.read_number() as usize;
        (1..=UpdatableTable::LONGEST_SENTENCE).contains(&length).then_some(())?;
        let tokens = (0..length).map(|_| words.word(WordId(bits.read_number())));
        side.push(tokens.collect::<Option<Vec<_>>>()?);
    }
    let count = bits.read_number() as usize;
    (count <= bits.remaining() / u16::BITS as usize).then_some(())?;
    let mut position = || bits.read(u8::BITS as usize) as usize;
    linked.links.push((0..count).map(|_| Link::new(position(), position())).collect());
    Some(())
}
