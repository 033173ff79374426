//! A statistic with its reference distribution's verdict.

use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor, Normal, StudentsT};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    pub statistic: f64,
    /// Degrees of freedom, where the reference distribution has them; for F, the denominator's.
    pub df: Option<f64>,
    pub p_value: f64,
}

impl Test {
    /// Rejects for large values of a statistic whose null distribution is `law`.
    pub(crate) fn upper(statistic: f64, law: impl ContinuousCDF<f64, f64>) -> Option<Self> {
        statistic.is_finite().then(|| Self { statistic, df: None, p_value: law.sf(statistic) })
    }

    pub(crate) fn normal(statistic: f64) -> Option<Self> {
        Self::upper(statistic, Normal::standard())
    }

    pub(crate) fn chi_squared(statistic: f64, df: usize) -> Option<Self> {
        // Rounding can leave a likelihood ratio just below zero.
        let statistic = if statistic < 0.0 { 0.0 } else { statistic };
        Some(Self::upper(statistic, ChiSquared::new(df as f64).ok()?)?.with_df(df))
    }

    pub(crate) fn fisher(statistic: f64, restrictions: usize, df: usize) -> Option<Self> {
        let law = FisherSnedecor::new(restrictions as f64, df as f64).ok()?;
        Some(Self::upper(statistic, law)?.with_df(df))
    }

    /// The two-sided t test, with the statistic's absolute value.
    pub(crate) fn student(statistic: f64, df: usize) -> Option<Self> {
        let test = Self::upper(statistic.abs(), StudentsT::new(0.0, 1.0, df as f64).ok()?)?;
        Some(Self { p_value: 2.0 * test.p_value, ..test }.with_df(df))
    }

    fn with_df(self, df: usize) -> Self {
        Self { df: Some(df as f64), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::testing::assert_near;

    #[test]
    fn tabulated_five_percent_points() {
        assert_near(Test::normal(1.644_854).unwrap().p_value, 0.05, 1e-6);
        assert_near(Test::chi_squared(18.307_04, 10).unwrap().p_value, 0.05, 1e-6);
        assert_near(Test::fisher(2.710_89, 5, 20).unwrap().p_value, 0.05, 1e-6);
        assert_near(Test::student(-2.228_139, 10).unwrap().p_value, 0.05, 1e-6);
    }

    #[test]
    fn undefined_statistics_give_no_test() {
        assert_eq!(Test::chi_squared(f64::NAN, 1), None);
        assert_eq!(Test::chi_squared(1.0, 0), None);
    }
}
