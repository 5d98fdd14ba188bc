//! Evidence from beyond the stems' counts: spelling, given links, a similarity and reference links.

use std::sync::Arc;

use tolmach_align::*;
use tolmach_core::*;

fn train(bitext: &Bitext, refinement: Refinement) -> Aligner {
    let mut settings = AlignerSettings::default();
    settings.refinement = refinement;
    Aligner::train(bitext, &settings, &Monitor::default()).unwrap()
}

/// "the" has no translation, and each noun has one.
fn articles() -> Bitext {
    let pair = |n: u32| {
        let [a, b] = [n % 23, 23 + n % 29];
        let foreign = |noun: u32| char::from_u32(0x4E00 + noun).unwrap();
        (format!("the n{a} , the n{b} ."), format!("{} , {} .", foreign(a), foreign(b)))
    };
    Bitext::from_tokenized((0..600).map(pair))
}

fn first_links(aligner: &impl WordAligner, bitext: &Bitext) -> String {
    aligner.align(&bitext.source().tokens(0), &bitext.target().tokens(0)).to_string()
}

#[test]
fn an_article_with_no_translation_joins_its_noun() {
    let bitext = articles();
    assert_eq!(first_links(&train(&bitext, Refinement::none()), &bitext), "1-0 2-1 4-2 5-3");
    let refined = Aligner::from_bytes(&train(&bitext, Refinement::default()).to_bytes()).unwrap();
    assert_eq!(first_links(&refined, &bitext), "0-0 1-0 2-1 3-2 4-2 5-3");
}

#[test]
fn whole_words_are_compared_where_their_stems_are_the_same() {
    let bitext = Bitext::from_tokenized([("interval internet", "internet intervalle"); 3]);
    assert_eq!(first_links(&train(&bitext, Refinement::none()), &bitext), "0-0 1-1");
    let mut refinement = Refinement::none();
    refinement.cognate_boost = 100.0;
    assert_eq!(first_links(&train(&bitext, refinement), &bitext), "0-1 1-0");
}

#[test]
fn partial_links_decide_what_the_corpus_leaves_open() {
    let bitext = Bitext::from_tokenized([("a b", "x y"); 3]);
    let train = |links: &[&str]| {
        let links = links.iter().map(|own| own.parse().unwrap()).collect();
        AlignerTrainer::default().with_partial_links(links).train(&bitext)
    };
    assert_eq!(first_links(&train(&[]).unwrap(), &bitext), "0-0 1-1");
    assert_eq!(first_links(&train(&["0-1", "1-0"]).unwrap(), &bitext), "0-1 1-0");
    assert!(train(&["0-2"]).is_err() && train(&[""; 4]).is_err());
}

/// Words are alike if they have the same length.
struct SameLength(&'static str);

impl WordSimilarity for SameLength {
    fn name(&self) -> String {
        self.0.to_owned()
    }

    fn similarities(&self, pairs: &[[&[&str]; 2]]) -> Vec<Vec<f32>> {
        let compare = |&[source, target]: &[&[&str]; 2]| {
            let row = |a: &str| {
                Vec::from_iter(target.iter().map(|b| 0.6 * f32::from(a.len() == b.len())))
            };
            source.iter().flat_map(|word| row(word)).collect()
        };
        pairs.iter().map(compare).collect()
    }
}

#[test]
fn a_similarity_links_unseen_words_and_must_be_given_again() {
    let plain = train(&articles(), Refinement::default());
    let (source, target) = (["b", "cc", "ddd"], ["xxx", "y", "uu"]);
    assert_ne!(plain.align(&source, &target).to_string(), "0-1 1-2 2-0");
    let combined =
        CombinedAligner::new(plain).unwrap().with_similarity(Arc::new(SameLength("one")));
    assert_eq!(combined.align(&source, &target).to_string(), "0-1 1-2 2-0");
    assert!(combined.align(&[], &target).is_empty());
    let long = |letter: &str, turn: usize| {
        Vec::from_iter((0..450).map(|at| letter.repeat(1 + (at ^ turn))))
    };
    let (sources, targets) = (long("1", 0), long("2", 1));
    let long = combined.align(
        &Vec::from_iter(sources.iter().map(String::as_str)),
        &Vec::from_iter(targets.iter().map(String::as_str)),
    );
    // It is aligned in two pieces, and loses the two links across the cut.
    assert_eq!(long.iter().filter(|link| link.target() == link.source() ^ 1).count(), 448);

    let file = tempfile::NamedTempFile::new().unwrap();
    combined.save(file.path()).unwrap();
    let open = |name: Option<&'static str>| {
        CombinedAligner::open(file.path(), name.map(|name| Arc::new(SameLength(name)) as _))
    };
    assert_eq!(
        open(Some("one")).unwrap().scored_links(&source, &target),
        combined.scored_links(&source, &target)
    );
    assert!(
        [None, Some("two")]
            .into_iter()
            .all(|name| matches!(open(name), Err(Error::Similarity { .. })))
    );
}

#[test]
fn reference_links_teach_their_conventions() {
    let (bitext, monitor) = (articles(), Monitor::default());
    let combined = CombinedAligner::new(train(&bitext, Refinement::default())).unwrap();
    let fit = |links: &str, count: usize| {
        let pairs = bitext.select(&Vec::from_iter(1..41));
        combined.clone().fitted(&pairs, &vec![links.parse().unwrap(); count], &monitor)
    };
    for links in ["1-0 2-1 4-2 5-3", "0-0 1-0 3-2 4-2"] {
        let file = tempfile::NamedTempFile::new().unwrap();
        fit(links, 40).unwrap().save(file.path()).unwrap();
        assert_eq!(first_links(&CombinedAligner::open(file.path(), None).unwrap(), &bitext), links);
    }
    for (links, count) in [("0?0", 40), ("0-0", 39), ("9-0", 40)] {
        assert!(matches!(fit(links, count), Err(Error::Gold(_))), "{links}");
    }
}
