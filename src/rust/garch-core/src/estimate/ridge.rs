//! Where AR and MA roots nearly cancel, the likelihood is a long ridge with several peaks.

use std::f64::consts::PI;

use super::Peak;
use super::newton::foresee;
use super::space::Space;
use super::starts::Starts;
use crate::mean::Form;

/// The common real roots at which the ridge is sounded. Its peaks crowd towards the unit circle.
const ROOTS: [f64; 15] =
    [-0.997, -0.985, -0.96, -0.9, -0.8, -0.6, -0.3, 0.0, 0.3, 0.6, 0.8, 0.9, 0.96, 0.985, 0.997];
/// Common pairs of complex roots are sounded around circles of these radii, at so many angles.
const CIRCLES: [(f64, u32); 2] = [(0.85, 16), (0.97, 48)];
/// Crests further below the best peak than this are not climbed.
const DEPTH: f64 = 1.5;
const CRESTS_PER_PATH: usize = 3;

/// Starts at the highest places along the ridge, with the variance and the law of `best`.
pub(super) fn crests(space: &Space, starts: &Starts, best: &Peak) -> Vec<Vec<f64>> {
    let mean = &space.likelihood.model.mean;
    let mut paths = vec![ROOTS.map(|root| vec![-root]).to_vec()];
    if mean.ar.min(mean.ma) >= 2 {
        paths.extend(CIRCLES.map(|(radius, count)| {
            let angles = (0..count).map(|i| (f64::from(i) + 0.5) * PI / f64::from(count));
            angles.map(|angle| vec![-2.0 * radius * angle.cos(), radius * radius]).collect()
        }));
    }
    let first_ar = usize::from(mean.constant);
    // With the common MA coefficients held, the rest is nearly a linear regression, whose maximum
    // one Newton step foresees.
    let sound = |factor: &Vec<f64>| {
        let start = starts.with_common_factor(&best.coefficients, factor);
        let held = first_ar + mean.ar..first_ar + mean.ar + factor.len();
        let first = if mean.form == Form::Intercept { 0 } else { first_ar };
        let across = |i| (first..first_ar + mean.ar + mean.ma).contains(&i) && !held.contains(&i);
        foresee(&space.restricted(&start, across), &start)
    };
    let mut crests = Vec::new();
    for path in paths {
        let profile = Vec::from_iter(path.iter().filter_map(sound));
        let height = |k: usize| profile.get(k).map_or(f64::NEG_INFINITY, |(loglik, _)| *loglik);
        let floor =
            |k: usize| height(k.wrapping_sub(1)).max(height(k + 1)).max(best.loglik - DEPTH);
        let mut places = Vec::from_iter((0..profile.len()).filter(|&k| height(k) >= floor(k)));
        places.sort_by(|&a, &b| height(b).total_cmp(&height(a)));
        crests.extend(places.iter().take(CRESTS_PER_PATH).map(|&k| profile[k].1.clone()));
    }
    crests
}
