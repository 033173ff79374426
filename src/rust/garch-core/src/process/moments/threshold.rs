//! Moments of first-order models of sigma, `s = omega + c(z) s` (He and Terasvirta 1999).

use statrs::function::factorial::binomial;

use super::{Grid, Moments, Process};

impl Process<'_> {
    pub(super) fn threshold_moments(&self, lags: usize) -> Option<Moments> {
        if self.equation.longest_lag() != 1 {
            return None;
        }
        let (grid, omega) = (Grid::new(self), self.typical.state.intercept.value());
        let factors = Vec::from_iter(grid.z.iter().map(|&z| self.multiplier(z)));
        // E c^k z^j
        let mixed = |k: usize, j: i32| -> f64 {
            let terms = factors.iter().zip(&grid.z).zip(&grid.log_weights);
            terms.map(|((c, z), log)| c.powi(k as i32) * z.powi(j) * log.exp()).sum()
        };
        let c = [0, 1, 2, 3, 4].map(|k| mixed(k, 0));
        let mut sigma = [1.0; 5];
        for m in 1..=4 {
            let term = |k: usize| {
                binomial(m as u64, k as u64) * omega.powi((m - k) as i32) * c[k] * sigma[k]
            };
            sigma[m] = (0..m).map(term).sum::<f64>() / (1.0 - c[m]);
        }
        if let Some(cause) = self.obstacle(2.0) {
            return Some(Moments::lacking(f64::INFINITY, lags, &cause));
        }
        let variance = sigma[2];
        if let Some(cause) = self.obstacle(4.0) {
            return Some(Moments::lacking(variance, lags, &cause));
        }
        // E s[t] e[0]^2 and E s[t]^2 e[0]^2, from t = 1 on.
        let first = omega * variance + mixed(1, 2) * sigma[3];
        let second = omega * omega * variance
            + 2.0 * omega * mixed(1, 2) * sigma[3]
            + mixed(2, 2) * sigma[4];
        let advance = |&(first, second): &(f64, f64)| {
            Some((
                omega * variance + c[1] * first,
                omega * omega * variance + 2.0 * omega * c[1] * first + c[2] * second,
            ))
        };
        let covariances = std::iter::successors(Some((first, second)), advance)
            .map(|(_, second)| second - variance * variance);
        Some(Moments::new(variance, self.law_kurtosis() * sigma[4], covariances.take(lags)))
    }
}
