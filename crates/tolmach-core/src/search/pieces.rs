//! Translating a long line in pieces, so that time and memory grow linearly with its length.

use hashbrown::HashSet;

use crate::{Forced, Link, Prefix, Request, Segment, Span, Translation};

/// Tokens to cut after, best first.
const BREAKS: [&[&str]; 2] = [&[".", "!", "?", "。"], &[";", ":", ",", "、", "，"]];

/// Decodes each piece that [`each_piece`] makes, and joins their translations.
pub fn in_pieces(
    request: &Request<'_>,
    longest: usize,
    decode: impl Fn(&Request<'_>) -> Vec<Translation>,
) -> Vec<Translation> {
    let mut lists = each_piece(request, longest, |piece| ranked(decode(piece), request));
    if let [(_, only)] = &mut lists[..] {
        return std::mem::take(only);
    }
    let joined = best_choices(&lists, request.n_best.max(1)).into_iter().map(|choices| {
        join(lists.iter().zip(choices).map(|((start, list), choice)| (*start, &list[choice])))
    });
    ranked(joined.collect(), request)
}

/// Splits the sentence into pieces of about `longest` tokens. Gives the start of each, and the
/// result of `work` for it.
///
/// No forced span is split. A piece's forced spans are in order and do not overlap. The first piece
/// has the prefix.
pub fn each_piece<T>(
    request: &Request<'_>,
    longest: usize,
    work: impl Fn(&Request<'_>) -> T,
) -> Vec<(usize, T)> {
    let forced = valid_forced_spans(request);
    let (mut start, mut later) = (0, &forced[..]);
    let mut results = Vec::new();
    while results.is_empty() || start < request.tokens.len() {
        let end = start + first_piece_length(&request.tokens[start..], longest);
        let own = later.split_off(..later.partition_point(|forced| forced.source.start() < end));
        let own = own.unwrap_or_default();
        let end = own.last().map_or(end, |last| last.source.end().max(end));
        let within = |Forced { source, target }: &&Forced| Forced {
            source: Span::new(source.start() - start, source.end() - start),
            target: target.clone(),
        };
        let own: Vec<Forced> = own.iter().map(within).collect();
        let mut piece = request.clone().forcing(&own);
        piece.tokens = &request.tokens[start..end];
        piece.tags = request.tags.get(start..end).unwrap_or_default();
        if start > 0 {
            piece.prefix = Prefix::default();
        }
        results.push((start, work(&piece)));
        start = end;
    }
    results
}

/// Sorted by their final scores, best first, and cut to the length that was asked for.
fn ranked(mut translations: Vec<Translation>, request: &Request<'_>) -> Vec<Translation> {
    translations.sort_by(|a, b| b.score.total_cmp(&a.score));
    if request.distinct {
        let mut seen = HashSet::new();
        translations.retain(|translation| seen.insert(translation.tokens.join(" ")));
    }
    translations.truncate(request.n_best.max(1));
    translations
}

fn valid_forced_spans<'a>(request: &Request<'a>) -> Vec<&'a Forced> {
    let mut forced = Vec::from_iter(request.forced);
    forced.sort_by_key(|forced| forced.source.start());
    let mut free = 0;
    forced.retain(|Forced { source, .. }| {
        let fits =
            !source.is_empty() && free <= source.start() && source.end() <= request.tokens.len();
        free = if fits { source.end() } else { free };
        fits
    });
    forced
}

fn first_piece_length(tokens: &[&str], longest: usize) -> usize {
    if tokens.len() <= longest {
        return tokens.len();
    }
    // A break too near the start would leave the next piece with the same problem.
    let last = |breaks: &&[&str]| (longest / 4..longest).rfind(|&at| breaks.contains(&tokens[at]));
    BREAKS.iter().find_map(last).map_or(longest, |at| at + 1)
}

/// The `count` best ways to take one translation from each list.
fn best_choices(lists: &[(usize, Vec<Translation>)], count: usize) -> Vec<Vec<usize>> {
    // For each list: the best totals so far, each with a back pointer and its choice from the list.
    let mut rounds: Vec<Vec<(f64, usize, usize)>> = vec![vec![(0.0, 0, 0)]];
    for (_, list) in lists {
        let mut round = Vec::new();
        for (earlier, &(total, ..)) in rounds[rounds.len() - 1].iter().enumerate() {
            let choices = list.iter().enumerate().take(count / (earlier + 1));
            round.extend(
                choices.map(|(choice, one)| (total + f64::from(one.score), earlier, choice)),
            );
        }
        round.sort_by(|a, b| b.0.total_cmp(&a.0));
        round.truncate(count);
        rounds.push(round);
    }
    let choices = |mut place: usize| {
        let mut choices = vec![0; lists.len()];
        for (choice, round) in choices.iter_mut().zip(&rounds[1..]).rev() {
            (_, place, *choice) = round[place];
        }
        choices
    };
    (0..rounds[lists.len()].len()).map(choices).collect()
}

/// Takes each piece's translation with the source position where the piece starts.
fn join<'a>(pieces: impl Iterator<Item = (usize, &'a Translation)>) -> Translation {
    let (mut whole, mut links) = (Translation::default(), Vec::new());

    for (source_start, piece) in pieces {
        let target_start = whole.tokens.len();
        whole.tokens.extend_from_slice(&piece.tokens);
        whole.score += piece.score;
        whole.features.resize(piece.features.len(), 0.0);
        whole.features.iter_mut().zip(&piece.features).for_each(|(sum, value)| *sum += value);
        whole.segments.extend(piece.segments.iter().map(|segment| Segment {
            source: segment.source.shifted(source_start),
            target: segment.target.shifted(target_start),
        }));
        let moved = |link: &Link| link.shifted(source_start, target_start);
        links.extend(piece.links.iter().map(moved));
    }
    whole.links = links.into_iter().collect();
    whole
}
