//! Values are stored as the same CBOR bytes as `ciborium` writes. Format 1 was written with it.

use std::collections::BTreeMap;

use proptest::{collection::btree_map, collection::vec, prelude::*, test_runner::RngSeed};
use serde::{Deserialize, Serialize};
use tolmach_io::{ModelFile, ModelWriter};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Sample {
    Unit,
    Integers(u64, i64, Option<u8>),
    Floats { single: f32, double: f64 },
    Text(String, char, bool),
    Bytes(Vec<u8>),
    Table(BTreeMap<String, [u32; 2]>),
}

fn sample() -> impl Strategy<Value = Sample> {
    use proptest::num::{f32, f64};
    // CBOR stores these as 16-bit floats; the last is subnormal there.
    let halves = (-2048i16..2048, prop::sample::select(vec![0, -3, -24]))
        .prop_map(|(digits, exponent)| f32::from(digits) * 2f32.powi(exponent));
    prop_oneof![
        Just(Sample::Unit),
        any::<(u64, i64, Option<u8>)>().prop_map(|(a, b, c)| Sample::Integers(a, b, c)),
        halves.prop_map(|half| Sample::Floats { single: half, double: half.into() }),
        (f32::NORMAL | f32::SUBNORMAL | f32::INFINITE | f32::NEGATIVE, f64::NORMAL | f64::ZERO)
            .prop_map(|(single, double)| Sample::Floats { single, double }),
        any::<(String, char, bool)>().prop_map(|(a, b, c)| Sample::Text(a, b, c)),
        vec(any::<u8>(), 0..300).prop_map(Sample::Bytes),
        btree_map(".{0,30}", any::<[u32; 2]>(), 0..4).prop_map(Sample::Table),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn values_are_written_and_read_as_in_format_1(values in vec(sample(), 0..8)) {
        let mut expected = Vec::new();
        ciborium::into_writer(&values, &mut expected).unwrap();
        let mut writer = ModelWriter::new("sample");
        writer.value("values", &values);
        let file = ModelFile::from_bytes(&writer.to_bytes()).unwrap();
        prop_assert_eq!(&*file.array::<u8>("values").unwrap(), &expected[..]);
        prop_assert_eq!(file.value::<Vec<Sample>>("values").unwrap(), values);
    }
}
