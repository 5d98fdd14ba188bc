//! Binary models. Tolmach's own get valid checksums after the damage, as a forged file would have.

use std::path::Path;

use ciborium::Value;
use proptest::sample::{Index, select};
use proptest::{collection::vec, prelude::*};
use serde::Deserialize;
use tolmach::core::Bitext;
use tolmach::core::{LanguageModel, Tagger, WordAligner};
use tolmach::io::{ModelFile, ModelWriter};
use tolmach::lm::{Mixture, NgramModel, NgramPruner};
use tolmach::neural::{JointModel, JointSettings};
use tolmach::tag::PerceptronTagger;
use tolmach::{
    DecoderKind, Monitor, ParallelCorpus, Query, Recipe, Reordering, Trainer, Translator,
    align::Aligner,
};
use twox_hash::XxHash3_64;

use crate::{fuzz, withstands};

/// A file's header, as `docs/formats.md` gives it.
const HEADER: usize = 40;

#[derive(Deserialize)]
struct Directory {
    sections: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    name: String,
    #[serde(default)]
    is_lazy: bool,
}

#[derive(Clone, Debug)]
enum Damage {
    /// Bytes that overwrite others, at a multiple of their number.
    Overwrite(Index, Vec<u8>),
    Cut(Index),
    /// One of the values in a section of CBOR becomes this number, or loses its last item.
    Value(Index, i64),
}

fn damage() -> impl Strategy<Value = Damage> {
    let numbers = || {
        select(vec![
            0,
            1,
            2,
            3,
            7,
            64,
            255,
            65_535,
            1 << 31,
            0x7FC0_0000,
            u32::MAX.into(),
            -1,
            i64::MAX,
        ])
    };
    let number = (numbers(), select(vec![1, 2, 4, 8]))
        .prop_map(|(own, size)| own.to_le_bytes()[..size].to_vec());
    prop_oneof![
        4 => (any::<Index>(), number).prop_map(|(place, bytes)| Damage::Overwrite(place, bytes)),
        2 => (any::<Index>(), vec(any::<u8>(), 1..3)).prop_map(|(place, bytes)| Damage::Overwrite(place, bytes)),
        1 => any::<Index>().prop_map(Damage::Cut),
        3 => (any::<Index>(), numbers()).prop_map(|(place, number)| Damage::Value(place, number)),
    ]
}

impl Damage {
    fn apply(&self, bytes: &mut Vec<u8>) {
        match self {
            Self::Overwrite(place, new) if bytes.len() >= new.len() => {
                let start = place.index(bytes.len() / new.len()) * new.len();
                bytes[start..start + new.len()].copy_from_slice(new);
            }
            Self::Overwrite(..) => {}
            Self::Cut(place) => bytes.truncate(place.index(bytes.len() / 8 + 1) * 8),
            Self::Value(place, number) => {
                let mut rest = &bytes[..];
                let value = ciborium::from_reader::<Value, _>(&mut rest).ok();
                if let Some(mut value) = value.filter(|_| rest.is_empty()) {
                    change(&mut value, place.index(usize::MAX), *number);
                    bytes.clear();
                    ciborium::into_writer(&value, bytes).unwrap();
                }
            }
        }
    }
}

/// The digits of `path` choose an item at each level.
fn change(value: &mut Value, path: usize, number: i64) {
    match value {
        Value::Map(items) if !items.is_empty() => {
            let count = items.len();
            change(&mut items[path % count].1, path / count, number);
        }
        Value::Array(items) if items.is_empty() || path.is_multiple_of(5) => drop(items.pop()),
        Value::Array(items) => {
            let count = items.len();
            change(&mut items[path / 5 % count], path / 5 / count, number);
        }
        Value::Float(own) => *own = [f64::NAN, f64::INFINITY, number as f64][path % 3],
        Value::Bool(own) => *own = !*own,
        Value::Text(own) => own.clear(),
        _ => *value = number.into(),
    }
}

fn directory(bytes: &[u8]) -> std::ops::Range<usize> {
    HEADER..HEADER + u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize
}

fn entries(bytes: &[u8]) -> Vec<Entry> {
    ciborium::from_reader::<Directory, _>(&bytes[directory(bytes)]).unwrap().sections
}

/// `original` with checksums that fit, after `change` has had each section and then the directory,
/// whose name is empty.
fn forged(original: &[u8], change: impl Fn(&str, &mut Vec<u8>)) -> Vec<u8> {
    let (file, entries) = (ModelFile::from_bytes(original).unwrap(), entries(original));
    let content = |Entry { name, is_lazy }: &Entry| match is_lazy {
        true => file.lazy(name).map(|own| own.get(0..own.len()).unwrap().to_vec()),
        false => file.array::<u8>(name).map(|own| own.to_vec()),
    };
    let mut contents = Vec::from_iter(entries.iter().map(|entry| content(entry).unwrap()));
    entries.iter().zip(&mut contents).for_each(|(entry, bytes)| change(&entry.name, bytes));
    let mut writer = ModelWriter::new(file.kind());
    for (Entry { name, is_lazy }, bytes) in entries.iter().zip(&contents) {
        if *is_lazy { writer.lazy(name, &bytes.clone().into()) } else { writer.array(name, bytes) }
    }
    let mut bytes = writer.to_bytes();
    let mut listing = bytes[directory(&bytes)].to_vec();
    change("", &mut listing);
    let place = directory(&bytes);
    listing.resize(place.len(), 0);
    bytes[place].copy_from_slice(&listing);
    let checksum =
        |bytes: &[u8]| XxHash3_64::oneshot(&XxHash3_64::oneshot(bytes).to_le_bytes()).to_le_bytes();
    bytes[8..12].copy_from_slice(&file.version().to_le_bytes());
    bytes[24..32].copy_from_slice(&checksum(&listing));
    let own = checksum(&bytes[..32]);
    bytes[32..HEADER].copy_from_slice(&own);
    bytes
}

/// `work` says whether it could use the model, as it must be able to each whole sample.
fn withstands_forgery(samples: &[Vec<u8>], work: impl Fn(&ModelFile) -> bool) {
    let uses = |bytes: &[u8]| ModelFile::from_bytes(bytes).is_ok_and(|file| work(&file));
    assert!(samples.iter().all(|sample| uses(&forged(sample, |_, _| {}))));
    let cases = (0..samples.len(), any::<Index>(), vec(damage(), 1..4));
    fuzz(1, cases, |(sample, section, damages)| {
        let entries = entries(&samples[*sample]);
        let chosen = entries.get(section.index(entries.len() + 1)).map_or("", |own| &own.name);
        uses(&forged(&samples[*sample], |name, bytes| {
            damages.iter().filter(|_| name == chosen).for_each(|damage| damage.apply(bytes));
        }));
    });
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

fn format_1(name: &str) -> Vec<u8> {
    fixture(&format!("format-1/{name}.tolmach"))
}

#[test]
fn damaged_files() {
    withstands(&[fixture("translator-1.tolmach")], |bytes| Translator::from_bytes(bytes).is_ok());
}

#[test]
fn forged_translators() {
    let names = "best blocks channel-3 channel-4 characters imported own-tagger reordering";
    let mut samples = Vec::from_iter(names.split(' ').map(format_1));
    let pairs = [
        ("Le chat dort.", "The cat sleeps."),
        ("Le chien a 12 ans.", "The dog is 12."),
        ("Un chat", "A cat"),
    ];
    let trained = Trainer::default().train(&ParallelCorpus::from_pairs(pairs)).unwrap();
    let opened = Vec::from_iter(samples.iter().map(|bytes| Translator::from_bytes(bytes).unwrap()));
    let mut newer = Recipe::Moses.settings();
    (newer.decoder, newer.reordering.models) = (DecoderKind::Blocks, vec![Reordering::Pairwise]);
    samples.push(Trainer::new(newer).train(&ParallelCorpus::from_pairs(pairs)).unwrap().to_bytes());
    samples.extend(opened.iter().chain([&trained]).map(Translator::to_bytes));
    let small = [&opened[0], &opened[7], &trained]
        .map(|own| own.shrunk(None, &Monitor::default()).unwrap());
    samples.extend(small.iter().chain(&small).map(Translator::to_bytes));
    withstands_forgery(&samples, |file| {
        let Ok(mut translator) = Translator::from_file(file) else { return false };
        let query = Query::new("Le chien mange <b>un</b> chat de 12 ans, et dort.")
            .n_best(2)
            .with_confidence();
        let is_used =
            translator.answer(&query).is_ok() & translator.translate("Le chat dort.").is_ok();
        for decoder in [DecoderKind::Greedy, DecoderKind::WordStack, DecoderKind::ReverseBlocks] {
            _ = translator.set_decoder(decoder).and_then(|()| translator.translate("le chat dort"));
        }
        _ = translator.shrunk(None, &Monitor::default());
        is_used & translator.size().is_ok()
    });
}

#[test]
fn forged_updatable_translators() {
    let mut settings = Recipe::Best.settings();
    settings.updatable = true;
    let corpus =
        ParallelCorpus::from_pairs([("Le chat dort.", "The cat sleeps."), ("Un chat", "A cat")]);
    let translator = Trainer::new(settings).train(&corpus).unwrap();
    translator.learn("Le chien dort.", "The dog sleeps.").unwrap();
    translator.learn("Un chien", "A dog").unwrap();
    withstands_forgery(&[translator.to_bytes()], |file| {
        let Ok(translator) = Translator::from_file(file) else { return false };
        translator.learn("Le chien mange.", "The dog eats.").is_ok()
            & translator.inspect("Un chien mange le chat.").is_ok()
            & translator.forget("Un chien", "A dog").is_ok()
            & translator.size().is_ok()
    });
}

fn use_language_model(model: &NgramModel) {
    let words = Vec::from_iter(model.next_words(&["the"], 4).iter().filter_map(|own| own.word));
    model.score_sentence(&[&words[..], &["my", "sister", "bought", "a", "red", "car"]].concat());
    model.sample(&[], &Default::default()).unwrap().next();
    _ = NgramPruner::new(model).map(|pruner| pruner.compacted(1e-4).score_sentence(&words));
    _ = Mixture::new([model.clone(), model.clone()], 0.5).unwrap().merged();
}

const KENLM: [&str; 4] = ["probing", "probing-rest", "trie", "trie-array-quantised"];

fn kenlm(name: &str) -> Vec<u8> {
    fixture(&format!("../../../tolmach-lm/tests/fixtures/kenlm/{name}.bin"))
}

fn read_kenlm(bytes: Vec<u8>) -> Option<NgramModel> {
    NgramModel::read_kenlm(bytes.into(), "file", &Default::default(), &Monitor::default()).ok()
}

#[test]
fn forged_aligners_taggers_and_language_models() {
    let mut samples = ["aligner", "language-model", "tagger"].map(format_1).to_vec();
    samples.extend(
        ["diagonal", "ibm4"].map(|name| {
            fixture(&format!("../../../tolmach-align/tests/fixtures/{name}-1.tolmach"))
        }),
    );
    let bitext = Bitext::from_tokenized([("das haus .", "the house ."), ("le chat", "the cat")]);
    let (links, monitor) = (["0-0".parse().unwrap(), "1-1".parse().unwrap()], Monitor::default());
    samples.push(Aligner::train(&bitext, &Default::default(), &monitor).unwrap().to_bytes());
    let mut network = JointSettings::default();
    (network.embedding, network.hidden) = (2, 2);
    let (joint, mut writer) = (
        JointModel::train(&bitext, &links, &network, &monitor).unwrap(),
        ModelWriter::new("joint"),
    );
    joint.write_to(&mut writer, "joint");
    samples.push(writer.to_bytes());
    let exact = read_kenlm(kenlm("trie")).unwrap();
    for model in [
        NgramPruner::new(&exact).unwrap().compacted(0.0),
        exact,
        read_kenlm(kenlm("probing")).unwrap(),
    ] {
        let mut writer = ModelWriter::new(NgramModel::KIND);
        model.write_to(&mut writer, "lm");
        samples.push(writer.to_bytes());
    }
    withstands_forgery(&samples, |file| {
        let (source, target) = (["le", "chat", "das", "haus", "a"], ["the", "cat", "house", "x"]);
        Aligner::from_file(file).map(|aligner| aligner.align(&source, &target)).is_ok()
            | JointModel::read_from(file, "joint")
                .map(|own| own.log_probability(&source, &target, &[]))
                .is_ok()
            | PerceptronTagger::from_file(file).map(|tagger| tagger.tag(&source)).is_ok()
            | NgramModel::from_file(file).map(|model| use_language_model(&model)).is_ok()
    });
}

#[test]
fn kenlm_models() {
    let samples = KENLM.map(kenlm);
    fuzz(
        1,
        (0..samples.len(), any::<bool>(), vec(damage(), 1..4)),
        |(sample, in_header, damages)| {
            let (start, rest) =
                samples[*sample].split_at(if *in_header { 160 } else { samples[*sample].len() });
            let mut start = start.to_vec();
            damages.iter().for_each(|damage| damage.apply(&mut start));
            read_kenlm([&start, rest].concat()).inspect(use_language_model);
        },
    );
}

#[test]
fn a_forged_link_threshold_is_refused() {
    let original = format_1("aligner");
    let forged = forged(&original, |name, bytes| {
        if name == "aligner/description" {
            let mut value: Value = ciborium::from_reader(&bytes[..]).unwrap();
            value.as_map_mut().unwrap().last_mut().unwrap().1 = (-1.0).into();
            bytes.clear();
            ciborium::into_writer(&value, bytes).unwrap();
        }
    });
    assert!(Aligner::from_bytes(&forged).unwrap_err().to_string().contains("malformed"));
}
