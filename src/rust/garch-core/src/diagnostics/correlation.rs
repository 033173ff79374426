//! Sample autocorrelations.

use super::{deviations, dot, squares};

/// Each vector starts at lag 1.
#[derive(Clone, Debug)]
pub struct Correlogram {
    pub acf: Vec<f64>,
    pub pacf: Vec<f64>,
    /// Standard errors of `acf` for a series that is uncorrelated but may have ARCH (Diebold 1986):
    /// `sqrt(Σ x[t]² x[t-k]²) / Σ x[t]²`, for deviations `x` from the mean.
    pub robust_se: Vec<f64>,
}

/// The autocorrelations at lags 1 to `lags`, if the series varies and is longer than that.
pub fn autocorrelations(x: &[f64], lags: usize) -> Option<Vec<f64>> {
    let x = deviations(x).filter(|x| lags < x.len())?;
    let total = dot(&x, &x);
    Some((1..=lags).map(|lag| dot(&x, &x[lag..]) / total).collect())
}

pub fn correlogram(x: &[f64], lags: usize) -> Option<Correlogram> {
    let acf = autocorrelations(x, lags)?;
    let squares = squares(&deviations(x)?);
    let total: f64 = squares.iter().sum();
    let robust_se = (1..=lags).map(|lag| dot(&squares, &squares[lag..]).sqrt() / total).collect();
    Some(Correlogram { pacf: durbin_levinson(&acf), acf, robust_se })
}

/// The last coefficient of the autoregression of each order.
fn durbin_levinson(acf: &[f64]) -> Vec<f64> {
    let mut ar: Vec<f64> = Vec::new();
    let mut unexplained = 1.0;
    let mut pacf = Vec::with_capacity(acf.len());
    for (order, correlation) in acf.iter().enumerate() {
        let predicted: f64 = ar.iter().zip(acf[..order].iter().rev()).map(|(a, r)| a * r).sum();
        let partial = (correlation - predicted) / unexplained;
        ar = ar.iter().zip(ar.iter().rev()).map(|(a, mirror)| a - partial * mirror).collect();
        ar.push(partial);
        unexplained *= 1.0 - partial * partial;
        pacf.push(partial);
    }
    pacf
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::{assert_near, noise};

    #[test]
    fn a_short_series_by_hand_in_any_unit() {
        for unit in [1e-200, 1.0, 1e200] {
            let acf = autocorrelations(&[1.0, 2.0, 3.0, 4.0].map(|x| x * unit), 3).unwrap();
            for (actual, expected) in acf.into_iter().zip([0.25, -0.3, -0.45]) {
                assert_near(actual, expected, 1e-14);
            }
        }
    }

    #[test]
    fn partial_autocorrelations_of_a_moving_average() {
        let theta: f64 = 0.6;
        let pacf = durbin_levinson(&[theta / (1.0 + theta * theta), 0.0, 0.0, 0.0, 0.0]);
        for (k, actual) in (1..).zip(pacf) {
            let exact = -(-theta).powi(k) * (1.0 - theta * theta) / (1.0 - theta.powi(2 * k + 2));
            assert_near(actual, exact, 1e-14);
        }
    }

    #[test]
    fn robust_errors_are_the_usual_ones_without_arch() {
        for se in correlogram(&noise(40_000, 1), 3).unwrap().robust_se {
            assert_near(se, 1.0 / 200.0, 1e-4);
        }
    }

    #[test]
    fn constant_or_short_series_have_none() {
        assert!(autocorrelations(&[0.1; 1000], 2).is_none());
        assert!(autocorrelations(&[1.0, 2.0], 2).is_none());
        assert!(autocorrelations(&[], 0).is_none());
    }
}
