//! Moses's names for reordering models, such as `wbe-msd-bidirectional-fe-allff`.

use tolmach_reorder::{Orientations, ReorderingScheme, Sides};

const ORIENTATIONS: [(&str, Orientations); 4] = [
    ("msd", Orientations::Msd),
    ("mslr", Orientations::Mslr),
    ("monotonicity", Orientations::Monotonicity),
    ("leftright", Orientations::LeftRight),
];

const SIDES: [(&str, Sides); 4] = [
    ("bidirectional", Sides::Both),
    ("backward", Sides::Previous),
    ("unidirectional", Sides::Previous),
    ("forward", Sides::Next),
];

/// These differ only in how the table was trained, or show in its lines.
const ALIKE: [&str; 5] = ["wbe", "phrase", "f", "fe", "allff"];

pub(super) fn parse(name: &str) -> Option<ReorderingScheme> {
    let (mut orientations, mut sides) = (None, Sides::Previous);
    for part in name.split('-').filter(|part| !ALIKE.contains(part)) {
        match ORIENTATIONS.iter().find(|(known, _)| *known == part) {
            Some(&(_, found)) => orientations = Some(found),
            None => (_, sides) = *SIDES.iter().find(|(known, _)| *known == part)?,
        }
    }
    let mut scheme = ReorderingScheme::default();
    (scheme.orientations, scheme.sides) = (orientations?, sides);
    Some(scheme)
}

pub(super) fn name(scheme: ReorderingScheme) -> Option<String> {
    let (orientations, _) =
        ORIENTATIONS.iter().find(|&&(_, known)| known == scheme.orientations)?;
    let (sides, _) = SIDES.iter().find(|&&(_, known)| known == scheme.sides)?;
    Some(format!("wbe-{orientations}-{sides}-fe-allff"))
}
