//! Nyblom's (1989) test that the coefficients are constant over the sample.

use std::f64::consts::PI;

use nalgebra::{Complex, ComplexField, DMatrix, DMatrixView, DVector};

use super::regression::invert_products;

#[derive(Clone, Debug)]
pub struct Nyblom {
    pub individual: Vec<Option<f64>>,
    pub joint: Option<f64>,
}

/// The mean over time of `S' V⁻¹ S`, where `S` is the running sum of the scores and `V` their outer
/// product. `scores` has `periods` rows and is stored by column.
pub fn nyblom(scores: &[f64], periods: usize) -> Nyblom {
    let k = scores.len() / periods;
    let scores = DMatrixView::from_slice(scores, periods, k);
    let mut sum = DVector::zeros(k);
    let mut wander = DMatrix::zeros(k, k);
    for row in scores.row_iter() {
        sum.iter_mut().zip(&row).for_each(|(sum, score)| *sum += score);
        wander.ger(1.0 / periods as f64, &sum, &sum, 1.0);
    }
    let outer = scores.tr_mul(&scores);
    let single = |j| Some(wander[(j, j)] / outer[(j, j)]).filter(|ratio: &f64| ratio.is_finite());
    Nyblom {
        individual: (0..k).map(single).collect(),
        joint: invert_products(&outer).map(|inverse| inverse.dot(&wander)),
    }
}

/// The asymptotic p-value for `k` coefficients, to about 1e-12.
///
/// The limit is the integral of a squared `k`-dimensional Brownian bridge. Its characteristic
/// function is inverted by Gil-Pelaez's formula and the midpoint rule (Davies 1973).
pub fn nyblom_tail(statistic: f64, k: usize) -> f64 {
    // The tail beyond `reach`, which is all that the rule folds back, is below rounding.
    let reach = 8.0 + k as f64 / 2.0;
    if statistic >= reach {
        return 0.0;
    }
    let step = PI / reach;
    let terms = (0_u32..).map(|index| {
        let position = f64::from(index) + 0.5;
        let t = position * step;
        (bridge_log_characteristic(t) * k as f64 - Complex::i() * t * statistic).exp() / position
    });
    let integral: f64 = terms.take_while(|term| term.modulus() > 1e-17).map(|term| term.im).sum();
    (0.5 + integral / PI).clamp(0.0, 1.0)
}

/// `ln(w / sin w) / 2` at `w = sqrt(2it)`, arranged so that no logarithm crosses its branch cut.
fn bridge_log_characteristic(t: f64) -> Complex<f64> {
    let iw = Complex::new(-t.sqrt(), t.sqrt());
    ((iw * -2.0).ln() + iw - (-(iw * 2.0).exp() + 1.0).ln()) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::assert_near;

    #[test]
    fn orthogonal_scores_by_hand() {
        let result = nyblom(&[1.0, 1.0, -1.0, -1.0, 5.0, -5.0, 5.0, -5.0], 4);
        assert_eq!(result.individual, [Some(6.0 / 16.0), Some(2.0 / 16.0)]);
        assert_near(result.joint.unwrap(), 0.5, 1e-14);
    }

    #[test]
    fn a_coefficient_with_no_score_has_no_statistic() {
        let result = nyblom(&[1.0, -1.0, 0.0, 0.0], 2);
        assert_eq!((result.individual[1], result.joint), (None, None));
    }

    #[test]
    fn one_coefficient_has_the_cramer_von_mises_points() {
        // Anderson and Darling (1952).
        for (point, p) in [(0.347_30, 0.1), (0.461_36, 0.05), (0.743_46, 0.01)] {
            assert_near(nyblom_tail(point, 1), p, 5e-6);
        }
    }

    #[test]
    fn two_coefficients_have_a_closed_form() {
        for x in [0.1, 0.5, 1.0, 4.0] {
            let term =
                |j: i32| -2.0 * (-1.0_f64).powi(j) * (-(f64::from(j) * PI).powi(2) * x / 2.0).exp();
            assert_near(nyblom_tail(x, 2), (1..40).map(term).sum(), 1e-12);
        }
    }
}
