//! The mean's proposals. Where AR and MA roots nearly cancel, the likelihood is a long ridge with
//! several crests.
//!
//! Near a fit with no MA terms, the log-likelihood is a weighted sum of squares in the residuals.
//! For given MA coefficients those are linear in the AR coefficients and the constant, so one
//! regression gives the height of the ridge there, at a small part of the cost of a Newton step.

use std::cell::RefCell;
use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use super::{Form, Mean};
use crate::autodiff::Scalar;
use crate::graph::LinearLoop;
use crate::optimise::{Objective, simplex};
use crate::polynomial::{LIMIT, Root};
use crate::simd::{Addend, Gram, add_scaled, combine, dot};

/// The hyperbolic distance between the roots at which the ridge is sounded, for one root and for
/// two. By that measure its crests are equally wide everywhere.
const SPACING: [f64; 2] = [0.25, 0.45];
/// Two roots are sounded no nearer to the unit circle than this; refining takes them further.
const OUTERMOST_PAIR: f64 = 0.975;
/// A smaller rise from one sounding to the next is within the error of the heights.
const LEVEL: f64 = 0.1;

/// The fit from which the ridge is seen.
pub struct Viewpoint {
    pub coefficients: Vec<f64>,
    pub residuals: Vec<f64>,
    pub sigma: Vec<f64>,
    /// The derivative of the log-likelihood by each residual.
    pub slopes: Vec<f64>,
}

#[derive(Clone)]
pub struct Crest {
    /// The log-likelihood above the viewpoint's.
    pub height: f64,
    /// The partial autocorrelations of one factor of the MA polynomial.
    place: Vec<f64>,
    /// Whether the ridge only levels off here, on its way up to the unit circle.
    is_shoulder: bool,
}

pub struct Ridge<'a> {
    mean: &'a Mean,
    coefficients: Vec<f64>,
    /// The factors of the MA polynomial that are settled, multiplied out, from lag 0.
    settled: Vec<f64>,
    /// What the MA filter acts on: the residuals, each AR lag, and the constant.
    inputs: Vec<Vec<f64>>,
    /// The weights, and the residuals that the likelihood aims at.
    weights: Vec<f64>,
    aim: Vec<f64>,
    /// The weighted sum of squares at the viewpoint.
    misfit: f64,
    filtered: RefCell<Vec<Vec<f64>>>,
}

/// The inverse roots to sound, as pairs; the second is 0 where the MA has one lag.
fn grid(lags: usize, periods: usize) -> Vec<[Root; 2]> {
    let spacing = SPACING[lags - 1];
    let outermost = if lags == 1 { 1.0 - 1.0 / periods as f64 } else { OUTERMOST_PAIR };
    let steps = (outermost.atanh() / spacing).round() as i32;
    let radius = |step: i32| (f64::from(step) * spacing).tanh();
    let real = |step: i32| Root::new(radius(step), 0.0);
    if lags == 1 {
        return (-steps..=steps).map(|step| [real(step), real(0)]).collect();
    }
    let mut pairs =
        Vec::from_iter((-steps..=steps).flat_map(|a| (-steps..=a).map(move |b| [a, b].map(real))));
    for radius in (1..=steps).map(radius) {
        let count = (PI * radius / (1.0 - radius * radius) / spacing).ceil();
        pairs.extend((1..count as u32).map(|k| {
            let (sine, cosine) = (f64::from(k) * PI / count).sin_cos();
            [sine, -sine].map(|sine| Root::new(radius * cosine, radius * sine))
        }));
    }
    pairs
}

/// `1 - r1 L - r2 L^2` for `1 - (a + b) L + a b L^2`, as its partial autocorrelations.
fn partials([a, b]: [Root; 2], lags: usize) -> Vec<f64> {
    let second = -(a * b).re;
    [(a + b).re / (1.0 - second), second][..lags].to_vec()
}

/// Marks where single roots, in increasing order, rise least on their way out to the circle. The
/// likelihood itself often has a shallow peak there.
fn mark_shoulders(soundings: &mut [(Crest, [Root; 2])]) {
    let heights = Vec::from_iter(soundings.iter().map(|(crest, _)| crest.height));
    for (k, four) in heights.windows(4).enumerate() {
        let outwards = if 2 * k + 3 < heights.len() { -1.0 } else { 1.0 };
        let [before, rise, after] = [0, 1, 2].map(|i| outwards * (four[i + 1] - four[i]));
        soundings[k + 1].0.is_shoulder = (0.0..LEVEL).contains(&rise) && rise < before.min(after);
    }
}

/// Minus the MA coefficients.
fn feedback(partials: &[f64]) -> Vec<f64> {
    match *partials {
        [first, second] => vec![first * (1.0 - second), second],
        _ => partials.to_vec(),
    }
}

impl<'a> Ridge<'a> {
    /// The first `conditioned` periods are not in the likelihood.
    pub fn new(mean: &'a Mean, view: Viewpoint, returns: &[f64], conditioned: usize) -> Self {
        let Viewpoint { coefficients, residuals, sigma, slopes } = view;
        let (first, periods) = (mean.incomplete_periods(), residuals.len());
        let mut lagged = if mean.form == Form::Intercept { returns } else { &residuals }.to_vec();
        if mean.form == Form::Deviation {
            let ar = mean.terms(&coefficients).ar;
            for t in first..periods {
                lagged[t] +=
                    ar.iter().zip(lagged[..t].iter().rev()).map(|(a, x)| a * x).sum::<f64>();
            }
        }
        let from_first = |values: &[f64]| [&vec![0.0; first], &values[..periods - first]].concat();
        let mut inputs = vec![residuals];
        inputs.extend((1..=mean.ar).map(|lag| from_first(&lagged[first - lag..])));
        inputs.extend(mean.constant.then(|| from_first(&vec![1.0; periods])));

        // The information about location is at least the normal's, and outliers exaggerate it.
        let scores = Vec::from_iter(slopes.iter().zip(&sigma).map(|(g, s)| g * s));
        let information = (dot(&scores, &scores) / periods as f64).clamp(1.0, 2.0);
        let mut weights = Vec::from_iter(sigma.iter().map(|s| information / (s * s)));
        weights[..conditioned].fill(0.0);
        let misfit = dot(&scores[conditioned..], &scores[conditioned..]) / information;
        let shifts = scores.iter().zip(&sigma).map(|(score, s)| score * s / information);
        let aim = Vec::from_iter(shifts.zip(&inputs[0]).map(|(shift, e)| e + shift));
        let filtered = RefCell::new(inputs.clone());
        Self { mean, coefficients, settled: vec![1.0], inputs, weights, aim, misfit, filtered }
    }

    fn lags(&self) -> usize {
        (self.mean.ma + 1 - self.settled.len()).min(2)
    }

    /// Whether a crest leaves MA lags unused.
    pub fn has_more_lags(&self) -> bool {
        self.settled.len() + self.lags() <= self.mean.ma
    }

    /// Takes a crest's factor into the MA polynomial, so that the ridge becomes that of the next.
    pub fn settle(&mut self, crest: &Crest) {
        let filter = self.filter(&crest.place);
        self.inputs.iter_mut().for_each(|input| filter.run(input));
        self.settled = self.polynomial(&crest.place);
    }

    fn filter(&self, place: &[f64]) -> LinearLoop {
        LinearLoop::of_lags(&feedback(place), self.mean.incomplete_periods())
    }

    fn polynomial(&self, place: &[f64]) -> Vec<f64> {
        let mut product = [&self.settled[..], &vec![0.0; place.len()]].concat();
        for (weight, lag) in feedback(place).into_iter().zip(1..) {
            add_scaled(&mut product[lag..], -weight, &self.settled);
        }
        product
    }

    /// The height at a place, and the changes in the AR coefficients and the constant that reach it.
    fn regress(&self, place: &[f64]) -> Option<(f64, DVector<f64>)> {
        let filter = self.filter(place);
        let mut columns = self.filtered.borrow_mut();
        for (column, input) in columns.iter_mut().zip(&self.inputs) {
            column.copy_from_slice(input);
            filter.run(column);
        }
        combine(&mut columns[0], &[Addend::Scaled(-1.0, &self.aim)], true);
        let mut products = Gram::new(columns.len());
        products.add(Some(&self.weights), &Vec::from_iter(columns.iter().map(Vec::as_slice)));
        let size = columns.len() - 1;
        let targets = DVector::from_fn(size, |i, _| products.total(0, i + 1));
        let moments = DMatrix::from_fn(size, size, |i, j| products.total(i + 1, j + 1));
        let changes = moments.cholesky()?.solve(&targets);
        Some((0.5 * (self.misfit - products.total(0, 0) + changes.dot(&targets)), changes))
    }

    fn crest(&self, place: Vec<f64>) -> Crest {
        Crest { height: -self.cost(&place, false).value(), place, is_shoulder: false }
    }

    /// The soundings that are higher than those around them, and any shoulders; highest first.
    pub fn crests(&self) -> Vec<Crest> {
        let lags = self.lags();
        let grid = grid(lags, self.weights.len()).into_iter();
        let mut soundings =
            Vec::from_iter(grid.map(|roots| (self.crest(partials(roots, lags)), roots)));
        if lags == 1 {
            mark_shoulders(&mut soundings);
        }
        soundings.sort_by(|a, b| b.0.height.total_cmp(&a.0.height));
        let reach = (1.45 * SPACING[lags - 1]).tanh().powi(2);
        let near = |a: Root, b: Root| (a - b).norm_sqr() < reach * (1.0 - a * b.conj()).norm_sqr();
        let is_crest = |k: usize| {
            let [a, b] = soundings[k].1;
            !soundings[..k]
                .iter()
                .any(|(_, [c, d])| (near(a, *c) && near(b, *d)) || (near(a, *d) && near(b, *c)))
        };
        let kept =
            Vec::from_iter((0..soundings.len()).map(|k| soundings[k].0.is_shoulder || is_crest(k)));
        soundings
            .into_iter()
            .zip(kept)
            .filter_map(|((crest, _), kept)| kept.then_some(crest))
            .collect()
    }

    /// The top of a crest, which may turn out to lie on the unit circle.
    pub fn refined(&self, crest: &Crest) -> Crest {
        if crest.is_shoulder {
            return crest.clone();
        }
        let room = crest.place.iter().map(|partial| 1.0 - partial * partial).fold(1.0, f64::min);
        let (place, cost) = simplex(self, &crest.place, 0.3 * SPACING[0] * room, 0.003);
        Crest { height: -cost, place, is_shoulder: false }
    }

    /// The coefficients at a crest.
    pub fn start(&self, crest: &Crest) -> Vec<f64> {
        let (mean, mut start) = (self.mean, self.coefficients.clone());
        let first = usize::from(mean.constant);
        let changes = self
            .regress(&crest.place)
            .map_or(vec![0.0; mean.ar + first], |found| found.1.data.into());
        add_scaled(&mut start[first..first + mean.ar], 1.0, &changes);
        add_scaled(&mut start[first + mean.ar..], 1.0, &self.polynomial(&crest.place)[1..]);
        if mean.constant {
            let reversion = 1.0 - mean.terms(&start).ar.iter().sum::<f64>();
            start[0] += match (mean.form, changes[mean.ar] / reversion) {
                (Form::Intercept, _) => changes[mean.ar],
                // At an AR unit root, the regression says nothing of the level.
                (_, shift) if shift.powi(2) * (self.weights.len() as f64) < 9.0 => shift,
                _ => 0.0,
            };
        }
        start
    }
}

impl Objective for Ridge<'_> {
    fn bounds(&self) -> [&[f64]; 2] {
        [&[-LIMIT; 2][..self.lags()], &[LIMIT; 2][..self.lags()]]
    }

    fn cost(&self, place: &[f64], _: bool) -> Scalar {
        let height = self.regress(place).map(|found| found.0).filter(|height| height.is_finite());
        height.map_or(f64::INFINITY, |height| -height).into()
    }
}
