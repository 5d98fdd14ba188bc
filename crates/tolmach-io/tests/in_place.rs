//! Bit-packed fields, stored vocabularies, and sections that are checked as they are read.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tolmach_core::{Vocabulary, WordId};
use tolmach_io::bits::{BitWriter, Codebook, PackedArray, WIDEST_FIELD};
use tolmach_io::{LazyBytes, ModelFile, ModelWriter};

/// Too large to be checked whole when it opens.
const LARGE: usize = 5 << 20;

fn large_model() -> Vec<u8> {
    let mut writer = ModelWriter::new("sample");
    writer.lazy("part/bytes", &Vec::from_iter((0..LARGE).map(|at| (at % 251) as u8)).into());
    writer.to_bytes()
}

#[test]
fn damage_is_found_when_it_is_read_and_not_before() {
    let mut bytes = large_model();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    assert!(ModelFile::from_bytes(&bytes).is_err());
    assert!(ModelFile::from_owner(bytes.clone()).unwrap().verify().is_err());

    let file = ModelFile::from_owner(bytes).unwrap();
    let section = file.lazy("part/bytes").unwrap();
    assert_eq!(section.get(250..253), Some(&[250, 0, 1][..]));
    assert!(section.get(LARGE - 1..LARGE).is_some() && section.get(LARGE..LARGE).is_some());
    assert!(file.check().is_ok());
    assert_eq!(section.get(0..LARGE), None);
    assert!(file.check().unwrap_err().to_string().contains("`part/bytes` has been altered"));

    let mut copy = ModelWriter::new("copy");
    copy.lazy("bytes", &section);
    assert!(ModelFile::from_bytes(&copy.to_bytes()).is_err(), "a copy must not hide the damage");
}

#[test]
fn owned_bytes_are_used_in_place_unless_they_are_misaligned() {
    let bytes: &'static [u8] = large_model().leak();
    let start = |bytes: &'static [u8]| {
        let section = ModelFile::from_owner(bytes).unwrap().lazy("part/bytes").unwrap();
        assert_eq!(section.get(0..2), Some(&[0, 1][..]));
        bytes.as_ptr_range().contains(&section.get(0..1).unwrap().as_ptr())
    };
    assert!(start(bytes));
    assert!(!start(&[&[0], bytes].concat().leak()[1..]));
}

#[test]
fn equal_sections_are_stored_once() {
    let (numbers, lazy) = ([7_u32; 1000], LazyBytes::from(vec![7; 4000]));
    let mut writer = ModelWriter::new("sample");
    for part in ["first", "second"] {
        writer.array(&format!("{part}/numbers"), &numbers);
        writer.lazy(&format!("{part}/lazy"), &lazy);
    }
    let file = ModelFile::from_bytes(&writer.to_bytes()).unwrap();
    assert_eq!(writer.size(), file.size());
    assert_eq!([file.part_size("first"), file.part_size("second")], [8004, 0]);
    assert_eq!(*file.array::<u32>("second/numbers").unwrap(), numbers);
    assert_eq!(file.lazy("second/lazy").unwrap().get(0..4000), lazy.get(0..4000));
}

#[test]
fn few_scores_stay_exact_and_many_are_rounded() {
    let scores = |count: u16| (0..count).map(|score| f32::from(score) / 100.0);
    let exact = Codebook::fit(scores(256), f32::round);
    assert_eq!((exact.width(), exact.code(0.07)), (8, 7));
    let rounded = Codebook::fit(scores(257), f32::round);
    assert_eq!((rounded.width(), rounded.code(1.7)), (2, 2));
    assert_eq!(rounded.values(), [0.0, 1.0, 2.0, 3.0]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn fields_and_numbers_come_back(
        fields in vec((any::<u64>(), 0..=WIDEST_FIELD, any::<u32>(), 0..32), 0..40),
    ) {
        let mut writer = BitWriter::default();
        for &(value, width, number, shift) in &fields {
            let mut part = BitWriter::default();
            part.push(value, width);
            part.push_number(number >> shift);
            writer.append(&part);
        }
        let (length, bytes) = (writer.position(), writer.finish());
        let mut reader = bytes.bits(0..length);
        for (value, width, number, shift) in fields {
            prop_assert_eq!(reader.read(width), value % (1 << width));
            prop_assert_eq!(reader.read_number(), number >> shift);
        }
        prop_assert_eq!((reader.remaining(), reader.read(8)), (0, 0));
    }

    #[test]
    fn packed_arrays_come_back(mut values in vec(0..1_u64 << 56, 0..40), shift in 0..56, least: u8) {
        values.iter_mut().for_each(|value| *value >>= shift);
        values.sort_unstable();
        let mut writer = ModelWriter::new("sample");
        PackedArray::new(values.iter().copied()).write_to(&mut writer, "values");
        let file = ModelFile::from_bytes(&writer.to_bytes()).unwrap();
        let packed = PackedArray::read_from(&file, "values").unwrap();
        prop_assert!((0..packed.len()).map(|index| packed.get(index)).eq(values.iter().copied()));
        let is_less = |value: u64| value < least.into();
        prop_assert_eq!(packed.partition_point(is_less), values.partition_point(|&one| is_less(one)));
    }

    #[test]
    fn a_stored_vocabulary_acts_as_its_original(
        words in vec("[aé ]{0,4}", 0..60),
        others in vec("[aé ]{0,4}", 0..20),
    ) {
        let mut original = Vocabulary::from_iter(&words);
        let mut writer = ModelWriter::new("sample");
        writer.vocabulary("words", &original);
        let file = ModelFile::from_bytes(&writer.to_bytes()).unwrap();
        let mut stored = file.vocabulary("words").unwrap();
        for word in others.iter().chain(&words) {
            prop_assert_eq!(stored.id(word), original.id(word));
            prop_assert_eq!(stored.insert(word), original.insert(word));
        }
        prop_assert!(stored.words().eq(original.words()));
        prop_assert_eq!(stored.word(WordId(stored.len() as u32)), None);
        let saved = [&stored, &original].map(|vocabulary| {
            let mut writer = ModelWriter::new("sample");
            writer.vocabulary("words", vocabulary);
            writer.to_bytes()
        });
        prop_assert_eq!(&saved[0], &saved[1]);
    }
}
