//! The downhill simplex method (Nelder and Mead, 1965), with the usual coefficients.

const EXPANSION: f64 = 2.0;
const CONTRACTION: f64 = 0.5;
const SHRINKING: f64 = 0.5;

struct Corner {
    point: Vec<f64>,
    loss: f64,
}

/// The best point that it finds from these `corners`, of which there are at least two. It stops after
/// `steps` steps, or when all corners have the same loss. Of equally good points it gives the earliest.
pub(crate) fn minimize<Failure>(
    corners: Vec<Vec<f64>>,
    steps: usize,
    loss: impl Fn(&[f64]) -> Result<f64, Failure>,
) -> Result<Vec<f64>, Failure> {
    let corner = |point: Vec<f64>| Ok(Corner { loss: loss(&point)?, point });
    let mut corners = corners.into_iter().map(corner).collect::<Result<Vec<_>, _>>()?;
    let sort = |corners: &mut [Corner]| corners.sort_by(|a, b| a.loss.total_cmp(&b.loss));
    sort(&mut corners);
    let last = corners.len() - 1;
    for _ in 0..steps {
        if (corners[last].loss - corners[0].loss).abs() < f64::EPSILON {
            break;
        }
        if let Some(better) = replacement(&corners, corner)? {
            corners[last] = better;
        } else {
            for index in 1..=last {
                corners[index] =
                    corner(along(&corners[0].point, &corners[index].point, SHRINKING))?;
            }
        }
        sort(&mut corners);
    }
    Ok(corners.swap_remove(0).point)
}

/// A better corner than the last, on the line from that through the centroid of the others.
fn replacement<Failure>(
    corners: &[Corner],
    corner: impl Fn(Vec<f64>) -> Result<Corner, Failure>,
) -> Result<Option<Corner>, Failure> {
    let [others @ .., worst] = corners else { return Ok(None) };
    let share = 1.0 / others.len() as f64;
    let mean = |axis: usize| others.iter().map(|own| own.point[axis]).sum::<f64>() * share;
    let centroid = Vec::from_iter((0..worst.point.len()).map(mean));
    let reflected = corner(along(&centroid, &worst.point, -1.0))?;
    Ok(if reflected.loss < others[0].loss {
        let expanded = corner(along(&centroid, &reflected.point, EXPANSION))?;
        Some(if expanded.loss < reflected.loss { expanded } else { reflected })
    } else if reflected.loss < others[others.len() - 1].loss {
        Some(reflected)
    } else if reflected.loss < worst.loss {
        let outside = corner(along(&centroid, &reflected.point, CONTRACTION))?;
        Some(outside).filter(|own| own.loss <= reflected.loss)
    } else {
        let inside = corner(along(&centroid, &worst.point, CONTRACTION))?;
        Some(inside).filter(|own| own.loss < worst.loss)
    })
}

/// The point that is this `share` of the way `from` one point `to` another.
fn along(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + (to - from) * share).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_minimum_of_rosenbrocks_function() {
        let loss = |point: &[f64]| {
            Ok::<_, ()>(100.0 * (point[1] - point[0].powi(2)).powi(2) + (1.0 - point[0]).powi(2))
        };
        let corners = vec![vec![-1.2, 1.0], vec![-0.2, 1.0], vec![-1.2, 2.0]];
        let best = minimize(corners, 200, loss).unwrap();
        assert!(best.iter().all(|value| (value - 1.0).abs() < 1e-6), "{best:?}");
    }
}
