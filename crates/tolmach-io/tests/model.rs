//! A model file opens as it was saved, or not at all.

use std::fs;

use tolmach_core::Vocabulary;
use tolmach_io::bits::{BitColumn, BitWriter, PackedArray, WIDEST_FIELD};
use tolmach_io::{
    Column, Error, ModelFault, ModelFile, ModelWriter, OutputFile, Spill, Spool, check_writable,
};

fn sample() -> ModelWriter<'static> {
    let mut writer = ModelWriter::new("sample");
    writer.array("numbers", &[1u64, 2, 3]);
    writer.array::<f32>("nothing", &[]);
    writer.value("settings", &("order", 5));
    writer.vocabulary("words", &Vocabulary::from_iter(["été", "", "<s>"]));
    writer
}

fn fault(bytes: &[u8]) -> ModelFault {
    match ModelFile::from_bytes(bytes) {
        Err(Error::Model { fault, .. }) => fault,
        other => panic!("not refused: {other:?}"),
    }
}

#[test]
fn sections_come_back_from_disk_and_from_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model");
    sample().save(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), sample().to_bytes());
    for file in [ModelFile::open(&path), ModelFile::from_bytes(&sample().to_bytes())] {
        let file = file.unwrap();
        assert!(file.array::<f32>("nothing").unwrap().is_empty());
        assert_eq!(file.value::<(String, u32)>("settings").unwrap(), ("order".into(), 5));
        assert!(file.vocabulary("words").unwrap().words().eq(["été", "", "<s>"]));
        assert!(file.array::<u8>("absent").is_err() && file.expect_kind("other").is_err());
        let numbers = file.array::<u64>("numbers").unwrap();
        drop(file);
        ModelWriter::new("replacement").save(&path).unwrap();
        assert_eq!(*numbers, [1, 2, 3]);
    }
}

#[test]
fn every_changed_byte_and_every_truncation_is_refused() {
    let bytes = sample().to_bytes();
    for position in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[position] ^= 0x10;
        match (position, fault(&changed)) {
            (0..8, ModelFault::NotAModel)
            | (8..12, ModelFault::Newer { .. })
            | (12.., ModelFault::Damaged { .. }) => {}
            other => panic!("{other:?}"),
        }
    }
    for length in 1..bytes.len() {
        assert_eq!(fault(&bytes[..length]), ModelFault::Truncated { length });
    }
    assert!(matches!(fault(&[&bytes[..], b"\0"].concat()), ModelFault::Damaged { .. }));
    assert_eq!(fault(b""), ModelFault::NotAModel);
}

#[test]
fn an_unfinished_file_leaves_no_trace() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model");
    fs::write(&path, "old").unwrap();
    check_writable(&path).unwrap();
    let mut file = OutputFile::create(&path).unwrap();
    file.write(&[0; 100_000]).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    drop(file);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert!(check_writable(folder.path().join("absent/model")).is_err());
    assert!(check_writable(folder.path()).is_err());
}

#[test]
#[cfg(all(target_os = "linux", feature = "tmpfile"))]
fn a_file_has_no_name_until_it_is_committed() {
    let folder = tempfile::tempdir().unwrap();
    let names = || fs::read_dir(folder.path()).unwrap().count();
    let mut file = OutputFile::create(folder.path().join("model")).unwrap();
    file.write(&[7; 1 << 20]).unwrap();
    assert_eq!(names(), 0);
    file.commit().unwrap();
    assert!(names() == 1 && fs::read(folder.path().join("model")).unwrap() == [7; 1 << 20]);
}

#[test]
fn columns_share_their_room_and_lose_nothing_past_it() {
    let folder = tempfile::tempdir().unwrap();
    let nowhere = Spill::past(12, folder.path().join("absent"));
    let (mut first, mut second) = (Column::new(&nowhere), Column::new(&nowhere));
    first.append(&[1u32, 2]).unwrap();
    assert!(second.append(&[3u32, 4]).unwrap_err().to_string().contains("absent"));
    drop(first);
    second.append(&[3, 4]).unwrap();

    for room in [0, 40, 1000] {
        let mut column = Column::new(&Spill::past(room, folder.path()));
        for start in (0..100u32).step_by(4) {
            assert_eq!(column.append(&[0, 1, 2, 3].map(|n| start + n)).unwrap(), start as usize);
            assert_eq!(*column.read(1..3).unwrap(), [1, 2]);
        }
        assert_eq!(*column.read(98..200).unwrap(), [98, 99]);
        let array = column.into_array().unwrap();
        array.release_pages();
        assert_eq!(*array, Vec::from_iter(0..100));
    }
}

#[test]
fn a_finished_column_keeps_its_room_until_it_is_dropped() {
    let spill = Spill::past_in(12, None);
    let mut column = Column::new(&spill);
    column.append(&[1u32, 2]).unwrap();
    let array = column.into_array().unwrap();
    assert_eq!(spill.free_bytes(), 4);
    drop(array);
    assert_eq!(spill.free_bytes(), 12);
}

#[test]
fn spooled_numbers_pack_to_the_same_bytes_in_any_room() {
    let bytes = |array: &PackedArray| {
        let mut writer = ModelWriter::new("numbers");
        array.write_to(&mut writer, "numbers");
        writer.to_bytes()
    };
    for (count, room) in [(0, 0), (3, 0), (100_000, 0), (100_000, 200_000), (100_000, usize::MAX)] {
        let (values, spill) =
            ((0..count).map(|at| at * at % 1_000_003), &Spill::past_in(room, None));
        let mut spool = Spool::new(spill);
        values.clone().for_each(|value| spool.push(&[value]));
        let packed = PackedArray::within(&spool.finish().unwrap(), spill).unwrap();
        assert!(values.clone().eq((0..packed.len()).map(|at| packed.get(at))));
        assert!(bytes(&packed) == bytes(&PackedArray::new(values)));
    }
}

#[test]
fn a_bit_column_gives_the_bytes_of_one_writer() {
    for room in [0, 100, 10_000] {
        let (mut column, mut whole) =
            (BitColumn::new(&Spill::past_in(room, None)), BitWriter::default());
        for width in (0..=WIDEST_FIELD).chain([32; 5]) {
            let mut part = BitWriter::default();
            for bits in [&mut part, &mut whole] {
                (1..4u64).for_each(|at| bits.push(at.wrapping_mul(0x9E37_79B9_7F4A_7C15), width));
            }
            column.append(&part).unwrap();
            assert_eq!(column.position(), whole.position());
        }
        let (bytes, mut copy) = (column.finish().unwrap(), BitWriter::default());
        copy.copy(bytes.bits(0..whole.position()));
        assert_eq!(copy, whole);
        let expected = whole.finish();
        assert_eq!(bytes.get(0..bytes.len()), expected.get(0..expected.len()));
    }
}

#[test]
fn errors_keep_their_causes() {
    use std::error::Error as _;

    let error = ModelFile::from_bytes(b"plain text").unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&ModelFault::NotAModel));
    let folder = tempfile::tempdir().unwrap();
    let error = sample().save(folder.path().join("missing/model")).unwrap_err();
    let cause = error.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!(cause.kind(), std::io::ErrorKind::NotFound);
}
