//! What each direction's model says alone.

use tolmach_align::*;

fn houses() -> Bitext {
    Bitext::from_tokenized([
        ("das haus", "the house"),
        ("das buch", "the book"),
        ("ein buch", "a book"),
    ])
}

/// Model 1's expected counts from a uniform table, with no empty word, give 2/4 and 1/4. The empty
/// word takes the same share of each count, so it leaves those as they are.
#[test]
fn one_round_of_model_1_gives_the_textbooks_table() {
    let mut settings = AlignerSettings::textbook(Model::Ibm1);
    settings.schedule[0].iterations = 1;
    let aligner = Aligner::train(&houses(), &settings, &Monitor::default()).unwrap();
    for (source, target, expected) in
        [("das", "the", [0.5, 0.5]), ("das", "house", [0.25, 0.5]), ("ein", "book", [0.5, 0.25])]
    {
        let found = aligner.word_probabilities(source, target).map(Option::unwrap);
        assert!([0, 1].iter().all(|&way| (found[way] - expected[way]).abs() < 1e-3), "{found:?}");
    }
}

#[test]
fn each_way_gives_the_links_of_that_direction_and_prefers_translations() {
    let monitor = Monitor::default();
    let mut aligner =
        Aligner::train(&houses(), &AlignerSettings::textbook(Model::Ibm1), &monitor).unwrap();
    let pairs = Bitext::from_tokenized([
        ("das haus", "house the house"),
        ("das haus", "a book a"),
        ("das", ""),
    ]);
    let found = aligner.align_each_way(&pairs, &monitor).unwrap();
    for (way, direction) in [Direction::Forward, Direction::Reverse].into_iter().enumerate() {
        let mut links = LinkSettings::default();
        links.direction = direction;
        aligner.set_link_settings(links).unwrap();
        assert_eq!(
            found[0][way].links,
            aligner.align(&["das", "haus"], &["house", "the", "house"])
        );
        assert!(found[0][way].log_likelihood.unwrap() > found[1][way].log_likelihood.unwrap());
        assert_eq!(found[2][way], DirectedAlignment::default());
    }
}

#[test]
fn counts_of_links_decide_what_the_corpus_leaves_open() {
    let bitext = Bitext::from_tokenized([("a b", "x y"); 3]);
    let links = |count: f32| {
        let trainer =
            AlignerTrainer::default().with_link_counts([("a", "y", count), ("b", "x", count)]);
        trainer.train(&bitext).unwrap().align(&["a", "b"], &["x", "y"]).to_string()
    };
    assert_eq!([0.0, f32::NAN].map(links), ["0-0 1-1"; 2]);
    assert_eq!([100.0, f32::INFINITY].map(links), ["0-1 1-0"; 2]);
}
