//! Compact models: their sizes, and what damage does to one that is checked as it is used.

use std::sync::LazyLock;

use tolmach::component::{Component, Loader, Registry, Saver, role};
use tolmach::io::ModelFile;
use tolmach::{Error, Monitor, ParallelCorpus, Trainer, TrainingSettings, Translator};

/// Sentences of a toy language pair, in which each word has one translation.
fn pairs() -> impl Iterator<Item = (String, String)> {
    let mut random = 1_u64;
    let mut word = move || {
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (random >> 33) % 300 * ((random >> 50) % 300) / 300
    };
    std::iter::repeat_with(move || {
        let words = [(); 8].map(|()| word());
        ["s", "t"].map(|side| words.map(|word| format!("{side}{word}")).join(" ")).into()
    })
}

fn trainer(change: impl FnOnce(&mut TrainingSettings)) -> Trainer {
    let mut settings = TrainingSettings::default();
    settings.tuning.rounds = 0;
    change(&mut settings);
    Trainer::new(settings)
}

fn train(trainer: Trainer) -> Translator {
    trainer.train(&ParallelCorpus::from_pairs(pairs().take(1500))).unwrap()
}

static EXACT: LazyLock<Translator> = LazyLock::new(|| train(trainer(|all| all.compact = false)));

fn assert_translates_unseen_pairs(translator: &Translator) {
    let is_right =
        |(source, target): &(String, String)| translator.translate(source).unwrap() == *target;
    assert!(pairs().skip(1500).take(50).filter(is_right).count() >= 40);
}

#[test]
fn a_small_corpus_keeps_every_entry_in_far_less_room() {
    let compact = train(trainer(|_| ()));
    assert!(compact.table().is_compact() && !EXACT.table().is_compact());
    assert_eq!(compact.table().len(), EXACT.table().len());
    assert_eq!(
        compact.language_models()[0].ngram_counts(),
        EXACT.language_models()[0].ngram_counts()
    );
    assert!(compact.size().unwrap() < EXACT.size().unwrap() / 3);
    assert_translates_unseen_pairs(&compact);
}

#[test]
fn any_size_from_the_smallest_up_is_met() {
    let shrunk = |size: usize| EXACT.shrunk(Some(size), &Monitor::default());
    let Err(Error::SizeTooSmall { smallest, .. }) = shrunk(1000) else { panic!("1,000 bytes fit") };
    assert!(shrunk(smallest - 1).is_err());
    for size in [smallest, 2 * smallest, 4 * smallest] {
        let small = shrunk(size).unwrap();
        assert!(
            (size / 4 * 3..=size).contains(&small.to_bytes().len()),
            "{size}: {:?}",
            small.size()
        );
        assert_translates_unseen_pairs(&small);
    }
    assert_eq!(shrunk(usize::MAX).unwrap().table().len(), EXACT.table().len());
}

#[test]
fn a_tuned_model_is_within_its_size_and_the_same_on_any_number_of_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let trainer = trainer(|all| (all.max_size, all.tuning.rounds) = (Some(200_000), 1))
            .with_development_set(ParallelCorpus::from_pairs(pairs().skip(2000).take(20)));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| train(trainer).to_bytes())
    });
    assert!(one == three && one.len() <= 200_000);
}

/// Makes a file too large to be checked whole when it opens.
struct Padding(Vec<u8>);

impl Component for Padding {
    const KIND: &str = "test/padding";
    type Role = role::Data;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| writer.array(&format!("{name}/zeros"), &self.0));
        Ok(())
    }

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self(Vec::new()))
    }
}

#[test]
fn damage_is_an_error_and_never_another_translation() {
    const PADDING: usize = 4 << 20;
    let model = train(trainer(|_| ()).with_component("padding", |_| Padding(vec![0; PADDING])));
    let (bytes, registry) = (model.to_bytes(), Registry::default().with::<Padding>());
    let sources = Vec::from_iter(pairs().skip(1499).take(2).map(|pair| pair.0 + " S1, s2x."));
    let translate = |translator: &Translator, source: &String| {
        let answer = translator.answer(&tolmach::Query::new(source).n_best(3))?;
        Ok::<_, Error>(translator.n_best_lines(0, &answer))
    };
    let (mut found_in_use, mut unread) = (0, 0);
    for place in (0..bytes.len() - PADDING).step_by(2503) {
        let mut damaged = bytes.clone();
        damaged[place] ^= 1 << (place % 8);
        let file = ModelFile::from_owner(damaged).map_err(Error::from);
        let Ok(translator) = file.and_then(|file| Translator::from_file_with(&file, &registry))
        else {
            continue;
        };
        for source in &sources {
            match translate(&translator, source) {
                Ok(lines) => {
                    assert_eq!(lines, translate(&model, source).unwrap());
                    unread += 1;
                }
                Err(error) => {
                    assert!(error.to_string().contains("damaged"), "{error}");
                    found_in_use += 1;
                }
            }
        }
        assert!(
            translator.verify().is_err() && translator.shrunk(None, &Monitor::default()).is_err()
        );
    }
    assert!(found_in_use > 20 && unread > 20, "{found_in_use}, {unread}");
}
