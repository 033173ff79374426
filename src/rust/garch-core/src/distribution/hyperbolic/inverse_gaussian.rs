//! The normal inverse Gaussian law: the generalised hyperbolic law with `ghlambda` at -1/2.

use super::generalised::{Generalised, standardised};
use super::{Classical, Member};
use crate::Result;
use crate::autodiff::Real;
use crate::parameter::Parameter;

pub struct InverseGaussian;

impl Member<2> for InverseGaussian {
    fn parameters() -> [Parameter; 2] {
        let [skew, shape, _] = Generalised::parameters();
        [skew, shape.searched_as_reciprocal()]
    }

    fn check([skew, shape]: [f64; 2]) -> Result<()> {
        Generalised::check([skew, shape, -0.5])
    }

    #[inline(always)]
    fn classical<T: Real>([skew, shape]: [T; 2]) -> Classical<T> {
        standardised([skew, shape, T::constant(-0.5)], shape, shape)
    }
}
