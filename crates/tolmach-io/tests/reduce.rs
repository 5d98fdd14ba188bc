//! Values that merge, their bytes, shards and checkpoints.

use std::collections::BTreeMap;
use std::convert::Infallible;

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use tolmach_core::{CountMatrix, Merge, Monitor, Sample, Text, WordCounts, merge_all};
use tolmach_io::reduce::{Checkpoints, Merged, Sharding, Steps, Value, even_ranges};
use tolmach_io::{ModelWriter, Spill};

fn merged<T: Merge>(values: impl IntoIterator<Item = T>) -> T {
    merge_all(values.into_iter().map(Ok::<T, Infallible>)).unwrap().unwrap()
}

/// The parts of a list, each with its number, in order and in some other order.
fn parts<T: Clone + std::fmt::Debug>(
    item: impl Strategy<Value = T>,
) -> impl Strategy<Value = [Vec<(usize, Vec<T>)>; 2]> {
    let numbered =
        vec(vec(item, 0..6), 1..8).prop_map(|all| Vec::from_iter(all.into_iter().enumerate()));
    numbered.prop_flat_map(|all| (Just(all.clone()), Just(all).prop_shuffle()).prop_map(Into::into))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn word_counts_merge_in_any_order_to_those_of_the_whole(orders in parts("([a-f] ){0,4}")) {
        let whole = Text::from_tokenized(orders[0].iter().flat_map(|(_, lines)| lines));
        let count = |(place, lines): (usize, Vec<String>)| WordCounts::of(place, &Text::from_tokenized(lines));
        let [in_order, shuffled] = orders.map(|order| merged(order.into_iter().map(count)));
        prop_assert_eq!(in_order.encode().unwrap(), shuffled.encode().unwrap());
        let expected = Vec::from_iter(whole.vocabulary().words().zip(whole.frequencies()));
        prop_assert_eq!(Vec::from_iter(shuffled.iter()), expected);
    }

    #[test]
    fn shuffled_pieces_of_a_matrix_add_up([_, pieces] in parts((0..4_u32, 0..5_u32))) {
        let mut expected = BTreeMap::new();
        pieces.iter().flat_map(|(_, pairs)| pairs).for_each(|&pair| *expected.entry(pair).or_insert(0) += 1);
        let bytes = pieces.into_iter().flat_map(|(_, pairs)| CountMatrix::of(pairs).encode().unwrap());
        let Merged(found) = Merged::<CountMatrix>::decode(&Vec::from_iter(bytes)).unwrap();
        let found = Vec::from_iter(found.entries().map(|(row, column, count)| ((row, column), count)));
        prop_assert_eq!(found, Vec::from_iter(expected));
    }

    #[test]
    fn samples_merge_to_the_lowest_keys([_, pieces] in parts(0..30_u64), most in 0..5_usize) {
        let mut expected = Vec::from_iter(pieces.iter().flat_map(|(_, keys)| keys.clone()));
        expected.sort_unstable();
        expected.dedup();
        expected.truncate(most);
        let found = merged(pieces.into_iter().map(|(_, keys)| {
            let mut sample = Sample::new(most);
            keys.into_iter().for_each(|key| sample.offer(key, || key));
            sample
        }));
        prop_assert_eq!(Vec::from_iter(found.items().copied()), expected);
    }

    #[test]
    fn shards_keep_every_sentence_in_its_place(lines in vec("([a-f] ){0,4}", 0..20), words in 0..12_usize) {
        let (text, mut sentences) = (Text::from_tokenized(&lines), 0);
        let upper = |word: &str, count| format!("{}{count}", word.to_uppercase());
        let shards = Sharding::of_words(words).text(&text).unwrap();
        let shards = shards.map_words(|word, count| upper(word, count).into(), &Monitor::default()).unwrap();
        let check = |key, shard: std::sync::Arc<Text>| {
            assert_eq!(key, sentences);
            sentences += shard.len();
            Ok::<(), tolmach_io::Error>(())
        };
        shards.clone().for_each(check).unwrap();
        let mut counts = text.frequencies().into_iter();
        let expected = text.map_words(|word| upper(word, counts.next().unwrap()));
        prop_assert_eq!(shards.gather(Text::append).unwrap().encode().unwrap(), expected.encode().unwrap());
    }

    #[test]
    fn ranges_cover_all_and_none_is_much_heavier_than_its_share(weights in vec(0..9_u64, 0..30), parts in 1..9_usize) {
        let ranges = even_ranges(&weights, parts);
        prop_assert_eq!(ranges.len(), parts);
        prop_assert!(ranges.iter().cloned().flatten().eq(0..weights.len()));
        let most = weights.iter().sum::<u64>() / parts as u64 + 8;
        prop_assert!(ranges.into_iter().all(|range| weights[range].iter().sum::<u64>() <= most));
    }
}

#[test]
fn any_damage_to_a_value_is_an_error() {
    let bytes = Text::from_tokenized(["the cat", "a dog"]).encode().unwrap();
    assert_eq!(Text::decode(&bytes).unwrap().tokens(1), ["a", "dog"]);
    for at in 0..bytes.len() {
        let mut altered = bytes.clone();
        altered[at] ^= 1;
        assert!(Text::decode(&altered).is_err() && Text::decode(&bytes[..at]).is_err(), "{at}");
    }
    assert!(WordCounts::decode(&bytes).is_err() && Text::decode(&bytes.repeat(2)).is_err());
    let error = Steps::default().open("count 9.9", &[]).unwrap_err().to_string();
    assert!(error.contains("no step `count 9.9`") && error.contains("the same build"), "{error}");
}

#[test]
fn a_checkpoint_is_used_only_whole_and_for_the_same_inputs() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("new/job");
    let checkpoints = Checkpoints::in_folder(&folder);
    assert_eq!(checkpoints.load::<u8>("stage", &"input"), None);
    checkpoints.save("stage", &"input", &7).unwrap();
    assert_eq!(["input", "other"].map(|input| checkpoints.load("stage", &input)), [Some(7), None]);

    let file = std::fs::read_dir(&folder).unwrap().next().unwrap().unwrap().path();
    let bytes = std::fs::read(&file).unwrap();
    std::fs::write(&file, &bytes[..bytes.len() - 1]).unwrap();
    assert_eq!(checkpoints.load::<u8>("stage", &"input"), None);

    std::fs::write(folder.join("notes"), "mine").unwrap();
    checkpoints.clear().unwrap();
    assert!(!file.exists() && folder.join("notes").exists());
    std::fs::remove_file(folder.join("notes")).unwrap();
    checkpoints.clear().unwrap();
    assert!(!folder.exists());
}

#[test]
fn a_model_outlives_its_checkpoint_and_is_refused_with_any_byte_changed() {
    let (folder, mut writer) = (tempfile::tempdir().unwrap(), ModelWriter::new("kind"));
    writer.lazy("bytes", &vec![1, 2, 3].into());
    let checkpoints = Checkpoints::in_folder(folder.path().join("job"));
    checkpoints.save_model("stage", &"input", &writer).unwrap();
    let on_disk = &Spill::past(0, folder.path());
    let load = |input| checkpoints.load_model("stage", &input, on_disk);
    assert!(load("other").is_none());
    let copies = [load("input").unwrap(), writer.to_file(on_disk).unwrap()];

    let file =
        std::fs::read_dir(folder.path().join("job")).unwrap().next().unwrap().unwrap().path();
    let bytes = std::fs::read(&file).unwrap();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1;
        std::fs::write(&file, changed).unwrap();
        assert!(load("input").is_none(), "{at}");
    }
    checkpoints.clear().unwrap();
    for copy in copies {
        assert_eq!(copy.lazy("bytes").unwrap().get(0..3), Some(&[1, 2, 3][..]));
    }
}
