//! How XLIFF and the tools that extend it say that a translation is not finished.

use tolmach_io::xml::Tag;

use crate::formats::SkipReason;

/// Of a unit, a segment or a target.
pub(super) fn doubt(tag: &Tag) -> Option<SkipReason> {
    let [state, qualifier, substate, memoq] = ["state", "state-qualifier", "subState", "mq:status"]
        .map(|name| tag.get(name).unwrap_or_default().to_lowercase());
    let is_final = ["final", "signed-off"].contains(&&state[..]);
    Some(match (&state[..], &memoq[..]) {
        _ if tag.get("restype") == Some("x-gettext-domain-header") => SkipReason::Heading,
        _ if !is_final
            && [&state, &qualifier, &substate, &memoq]
                .iter()
                .any(|own| own.contains("rejected")) =>
        {
            SkipReason::Rejected
        }
        ("new" | "needs-translation", _) | (_, "notstarted") => SkipReason::Untranslated,
        ("initial", _) | (_, "partiallyedited") => SkipReason::Fuzzy,
        _ if state.starts_with("needs-") || !is_final && substate.contains("needs-review") => {
            SkipReason::Fuzzy
        }
        _ => return None,
    })
}

/// What Trados records of a segment.
#[derive(Clone, Copy)]
pub(super) enum Confirmation {
    Confirmed,
    /// No one has said anything of it. Trados starts such a segment as a copy of its source.
    Unspecified,
    Doubted(SkipReason),
}

/// The `mid` that an `sdl:seg` describes, and its status.
pub(super) fn confirmation(tag: &Tag) -> Option<(String, Confirmation)> {
    tag.extension().filter(|&(space, name)| name == "seg" && space.contains("sdl"))?;
    let confirmation = match tag.get("conf") {
        None | Some("Unspecified") => Confirmation::Unspecified,
        Some("Draft") => Confirmation::Doubted(SkipReason::Fuzzy),
        Some(level) if level.starts_with("Rejected") => Confirmation::Doubted(SkipReason::Rejected),
        Some(_) => Confirmation::Confirmed,
    };
    // The halves of a segment that was split are `2 a` here, and `2_x0020_a` in the text.
    Some((
        tag.get("id")?.chars().take(64).collect::<String>().replace(' ', "_x0020_"),
        confirmation,
    ))
}

/// Converters from PO keep the catalogue's header as a unit, and do not always mark it.
pub(super) fn is_gettext_header(text: &str) -> bool {
    text.contains("Content-Type: text/plain")
        && ["Project-Id-Version:", "MIME-Version:"].iter().any(|field| text.contains(field))
}
