//! How the state `h` of a variance equation stands for the standard deviation `s`.

use crate::autodiff::{Kernel, Scalar, kernel};

#[derive(Clone, Debug)]
pub enum Link {
    /// `h = s^2`
    Variance,
    /// `h = s`
    Deviation,
    /// `h = s^power`
    Power(Scalar),
    /// `h = ln s^2`
    LogVariance,
}

/// The kernels of a link. Their parameters are [`Link::parameters`].
pub struct LinkKernels {
    /// `s` from `h`.
    pub sigma: &'static dyn Kernel,
    /// `e / s` from `e` and `h`.
    pub standardise: &'static dyn Kernel,
    /// `-ln s` from `e` and `h`.
    pub log_jacobian: &'static dyn Kernel,
}

impl Link {
    /// The cheapest link for a power.
    pub fn power(power: &Scalar) -> Self {
        match (power.is_constant(), power.value()) {
            (true, 2.0) => Self::Variance,
            (true, 1.0) => Self::Deviation,
            _ => Self::Power(power.clone()),
        }
    }

    /// The power of `s` that `h` is, 0 for the logarithm.
    pub fn exponent(&self) -> Scalar {
        match self {
            Self::Variance => 2.0.into(),
            Self::Deviation => 1.0.into(),
            Self::Power(power) => power.clone(),
            Self::LogVariance => 0.0.into(),
        }
    }

    pub fn is_logarithmic(&self) -> bool {
        matches!(self, Self::LogVariance)
    }

    pub fn parameters(&self) -> &[Scalar] {
        if let Self::Power(power) = self { std::slice::from_ref(power) } else { &[] }
    }

    /// The factor on a term of the equation when the data are multiplied by `factor`.
    pub fn multiplier(&self, factor: f64) -> Scalar {
        (self.exponent() * factor.ln()).exp()
    }

    pub fn state(&self, variance: &Scalar) -> Scalar {
        match self {
            Self::Variance => variance.clone(),
            Self::LogVariance => variance.ln(),
            _ => (variance.ln() * self.exponent() * 0.5).exp(),
        }
    }

    /// NaN where a power of sigma is negative.
    pub fn variance(&self, state: f64) -> f64 {
        self.kernels().sigma.value(&[state], &Scalar::values(self.parameters())).powi(2)
    }

    pub fn kernels(&self) -> LinkKernels {
        match self {
            Self::Variance => LinkKernels {
                sigma: kernel!([h], [], h.sqrt()),
                standardise: kernel!([e, h], [], e * h.inverse_sqrt()),
                log_jacobian: kernel!([_e, h], [], h.ln() * -0.5),
            },
            Self::Deviation => LinkKernels {
                sigma: kernel!([h], [], h + if h.value() < 0.0 { f64::NAN } else { 0.0 }),
                standardise: kernel!([e, h], [], e / h),
                log_jacobian: kernel!([_e, h], [], -h.ln()),
            },
            Self::Power(_) => LinkKernels {
                sigma: kernel!([h], [power], (h.ln() / power).exp()),
                standardise: kernel!([e, h], [power], e * (h.ln() / -power).exp()),
                log_jacobian: kernel!([_e, h], [power], h.ln() / -power),
            },
            Self::LogVariance => LinkKernels {
                sigma: kernel!([h], [], (h * 0.5).exp()),
                standardise: kernel!([e, h], [], e * (h * -0.5).exp()),
                log_jacobian: kernel!([_e, h], [], h * -0.5),
            },
        }
    }
}
