//! Matching the languages that a file names with those that were asked for.

use super::Found;

/// Enough to know a table's header for one. Any other can be chosen by its name.
const NAMES: &str = "ar arabic bg bulgarian ca catalan cs czech da danish de german el greek en english \
    es spanish et estonian fa persian fi finnish fr french he hebrew hi hindi hr croatian hu hungarian \
    it italian ja japanese ko korean lt lithuanian lv latvian nl dutch pl polish pt portuguese \
    ro romanian ru russian sk slovak sl slovenian sr serbian sv swedish sw swahili ta tamil th thai \
    tr turkish uk ukrainian vi vietnamese zh chinese";

fn plain(language: &str) -> String {
    language.trim().to_lowercase().replace('_', "-")
}

/// The code of a common language, from its code or its English name, with any region left off.
pub(super) fn code(name: &str) -> Option<&'static str> {
    let (name, names) = (plain(name), Vec::from_iter(NAMES.split(' ')));
    let (first, region) = name.split_once('-').unwrap_or((&name, ""));
    names.chunks(2).find(|both| both.contains(&first) && region.len() <= 7).map(|both| both[0])
}

pub(super) fn is_same(first: &str, second: &str) -> bool {
    plain(first) == plain(second)
}

/// Whether they are the same, or the one is the other with a region or a script.
pub(super) fn is_alike(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|language| plain(language) + "-");
    first.starts_with(&second) || second.starts_with(&first)
}

impl Found<'_> {
    /// Whether a file that goes between these languages is wanted the other way round.
    pub(super) fn is_reversed(&mut self, own: [Option<&str>; 2]) -> Result<bool, String> {
        let (wanted, has_pairs) = (&self.settings.languages, !self.corpus.is_empty());
        // A language that the file does not name may be any but the one that it does.
        let fits = |order: [usize; 2], alike: fn(&str, &str) -> bool| {
            wanted.iter().zip(order).all(|(wanted, side)| match (wanted, own[side]) {
                (None, _) => true,
                (Some(wanted), Some(own)) => alike(wanted, own),
                (Some(wanted), None) => own[1 - side].is_none_or(|other| !is_alike(wanted, other)),
            })
        };
        let [from, to] = own.map(|language| language.unwrap_or("an unnamed language"));
        let order = [is_same, is_alike]
            .into_iter()
            .find_map(|alike| [[0, 1], [1, 0]].into_iter().find(|&order| fits(order, alike)));
        let order = order.ok_or_else(|| {
            format!("the file goes from {from} to {to}, which is not what was asked for")
        })?;
        for (known, side) in self.report.languages.iter_mut().zip(order) {
            match (&*known, own[side]) {
                (Some(known), Some(own)) if has_pairs && !is_alike(known, own) => {
                    return Err(format!(
                        "this part goes from {from} to {to}, but an earlier one had {known}"
                    ));
                }
                (_, Some(own)) => *known = Some(own.to_owned()),
                _ => {}
            }
        }
        Ok(order == [1, 0])
    }
}
