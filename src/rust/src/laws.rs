//! Bindings for the laws. Each takes a law's name, and a list of double vectors from which the
//! law's parameters are picked by name and recycled.

use extendr_api::prelude::*;
use garch_core::Result;
use garch_core::autodiff::Scalar;
use garch_core::distribution::{Distribution, Varying, by_name, hyperbolic_parameters};

use crate::convert::{Fields, doubles, guard};

/// Runs `work` on the law with these coefficients.
fn with_law<T: Into<Robj>>(
    name: &str,
    coef: &Robj,
    work: impl FnOnce(Varying) -> Result<T>,
) -> Robj {
    guard(|| {
        let (law, fields) = (by_name(name)?, Fields::new(coef));
        let columns = law.parameters().into_iter().map(|p| fields.numbers(&p.name));
        work(Varying::new(law, columns.collect::<Result<_>>()?)?)
    })
}

fn evaluate(
    name: &str,
    x: &Robj,
    coef: &Robj,
    function: fn(&dyn Distribution, f64) -> f64,
) -> Robj {
    with_law(name, coef, |law| law.evaluate(doubles(x)?, function))
}

#[extendr]
fn rs_law_log_density(law: &str, x: Robj, coef: Robj) -> Robj {
    with_law(law, &coef, |law| law.log_density(doubles(&x)?))
}

#[extendr]
fn rs_law_cdf(law: &str, q: Robj, coef: Robj) -> Robj {
    evaluate(law, &q, &coef, |law, q| law.cdf(q))
}

#[extendr]
fn rs_law_quantile(law: &str, p: Robj, coef: Robj) -> Robj {
    evaluate(law, &p, &coef, |law, p| law.quantile(p))
}

#[extendr]
fn rs_law_shortfall(law: &str, p: Robj, coef: Robj) -> Robj {
    evaluate(law, &p, &coef, |law, p| law.shortfall(p))
}

#[extendr]
fn rs_law_draw(law: &str, n: f64, coef: Robj, seed: f64) -> Robj {
    with_law(law, &coef, |law| law.draw(n as usize, seed as u64))
}

unsafe extern "C" {
    fn GetRNGstate();
    fn PutRNGstate();
    safe fn unif_rand() -> f64;
    safe fn norm_rand() -> f64;
    safe fn Rf_rt(df: f64) -> f64;
    safe fn Rf_rgamma(shape: f64, scale: f64) -> f64;
}

/// `n` variates of each kind from R's generator, with `parameter` recycled. If `interleaved`, the
/// kinds take turns, which R's own functions could do only in a slow loop.
#[extendr]
fn rs_r_variates(kinds: Vec<String>, n: f64, parameter: &[f64], interleaved: bool) -> Robj {
    let draw = |kind: &str, i: usize| match kind {
        "uniform" => unif_rand(),
        "normal" => norm_rand(),
        "t" => Rf_rt(parameter[i % parameter.len()]),
        _ => Rf_rgamma(parameter[i % parameter.len()], 1.0),
    };
    // SAFETY: this is R's thread.
    unsafe { GetRNGstate() };
    let variates = guard(|| {
        let mut columns = vec![Vec::with_capacity(n as usize); kinds.len()];
        let together = if interleaved { kinds.len() } else { 1 };
        for (columns, kinds) in columns.chunks_mut(together).zip(kinds.chunks(together)) {
            for i in 0..n as usize {
                columns.iter_mut().zip(kinds).for_each(|(column, kind)| column.push(draw(kind, i)));
            }
        }
        Ok(List::from_values(columns))
    });
    // SAFETY: as above.
    unsafe { PutRNGstate() };
    variates
}

/// The skewness and the kurtosis, in turn, for each set of parameters.
#[extendr]
fn rs_law_moments(law: &str, coef: Robj) -> Robj {
    with_law(law, &coef, |law| law.tabulate(|law, at| Ok(law.skewness_and_kurtosis(at))))
}

/// `E (|z| - rotation z)^power` for each set of parameters.
#[extendr]
fn rs_law_shock_moment(law: &str, coef: Robj, power: f64, rotation: f64) -> Robj {
    let [power, rotation, shift] = [power, rotation, 0.0].map(Scalar::constant);
    with_law(law, &coef, |law| {
        law.tabulate(|law, at| {
            Ok([law.shock_moment(&Scalar::constants(at), &power, &rotation, &shift).value()])
        })
    })
}

/// `mu`, `delta`, `beta` and `alpha`, in turn, for each set of the parameters of `ghyp`.
#[extendr]
fn rs_law_hyperbolic(coef: Robj) -> Robj {
    with_law("ghyp", &coef, |law| {
        law.tabulate(|_, at| {
            let law = hyperbolic_parameters([at[0], at[1], at[2]])?;
            Ok([law.mu, law.delta, law.beta, law.alpha])
        })
    })
}

extendr_module! {
    mod laws;
    fn rs_law_log_density;
    fn rs_law_cdf;
    fn rs_law_quantile;
    fn rs_law_shortfall;
    fn rs_law_draw;
    fn rs_r_variates;
    fn rs_law_moments;
    fn rs_law_shock_moment;
    fn rs_law_hyperbolic;
}
