//! Properties that every law must have.

use rand::SeedableRng;

use super::*;
use crate::autodiff::{Block, second_slot, slot_count};

const TYPICAL: &[(&str, &[f64])] = &[
    ("norm", &[]),
    ("std", &[5.0]),
    ("std", &[450.0]),
    ("ged", &[0.8]),
    ("ged", &[1.4]),
    ("ged", &[6.0]),
    ("snorm", &[1.0]),
    ("snorm", &[0.6]),
    ("sstd", &[1.0, 7.0]),
    ("sstd", &[1.4, 4.5]),
    ("sged", &[0.85, 1.1]),
    ("sged", &[1.3, 0.7]),
    ("sged", &[2.0, 4.0]),
    ("jsu", &[0.0, 2.0]),
    ("jsu", &[-0.7, 1.3]),
    ("nig", &[0.0, 2.0]),
    ("nig", &[-0.4, 0.8]),
    ("ghyp", &[0.3, 1.5, 1.0]),
    ("ghyp", &[-0.6, 0.4, -3.2]),
    ("ghst", &[0.0, 12.0]),
    ("ghst", &[-0.9, 9.0]),
];

/// The corners of the ranges that estimation searches.
fn corners() -> Vec<(&'static str, Vec<f64>)> {
    let names = ["snorm", "std", "sstd", "ged", "sged", "jsu", "nig", "ghyp", "ghst"];
    let of_law = |name| {
        let ranges = by_name(name).unwrap().parameters();
        (0..1 << ranges.len()).map(move |corner| {
            let end = |(i, p): (usize, &Parameter)| [p.lower, p.upper][corner >> i & 1];
            (name, ranges.iter().enumerate().map(end).collect())
        })
    };
    names.into_iter().flat_map(of_law).collect()
}

fn for_typical(test: impl Fn(&dyn Law, &[f64], &str)) {
    for &(name, parameters) in TYPICAL {
        test(by_name(name).unwrap(), parameters, &format!("{name} {parameters:?}"));
    }
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64, case: &str) {
    let error = (actual - expected).abs();
    assert!(error <= tolerance * expected.abs().max(1.0), "{case}: {actual}, not {expected}");
}

/// `E g(z)` by the midpoint rule in `ln |z - origin|`.
fn expectation(law: &dyn Law, parameters: &[f64], origin: f64, g: impl Fn(f64) -> f64) -> f64 {
    const STEP: f64 = 1e-3;
    let distances = (-28_000..60_000).map(|i| (f64::from(i) * STEP).exp());
    let z: Vec<f64> = distances.flat_map(|t| [origin - t, origin + t]).collect();
    let mut log_density = vec![0.0; z.len()];
    law.log_density().values(&[&z], parameters, &mut log_density);
    z.iter().zip(log_density).map(|(&z, ln_f)| STEP * (z - origin).abs() * ln_f.exp() * g(z)).sum()
}

/// Checks a function's gradient and Hessian against central differences.
fn assert_derivatives(function: impl Fn(&[f64]) -> Scalar, at: &[f64], tolerance: f64, case: &str) {
    const STEP: f64 = 1e-5;
    let exact = function(at);
    let entry = |values: &[f64], i: usize| values.get(i).copied().unwrap_or(0.0);
    for i in 0..at.len() {
        let [up, down] = [STEP, -STEP].map(|step| {
            let mut moved = at.to_vec();
            moved[i] += step;
            function(&moved)
        });
        let slope = (up.value() - down.value()) / (2.0 * STEP);
        assert_near(entry(exact.gradient(), i), slope, tolerance, &format!("{case} by {i}"));
        for j in 0..at.len() {
            let curvature = (entry(up.gradient(), j) - entry(down.gradient(), j)) / (2.0 * STEP);
            let case = format!("{case} by {i} and {j}");
            assert_near(
                entry(exact.hessian(), i * at.len() + j),
                curvature,
                100.0 * tolerance,
                &case,
            );
        }
    }
}

fn variables(at: &[f64]) -> Vec<Scalar> {
    at.iter().enumerate().map(|(i, &value)| Scalar::variable(value, i, at.len())).collect()
}

/// The log density at `z` and the parameters.
fn log_density_with_derivatives(law: &dyn Law, at: &[f64]) -> Scalar {
    let size = at.len();
    let mut out = vec![Block::ZERO; slot_count(size)];
    law.log_density().derivatives(&[&at[..1]], &at[1..], &mut out);
    let second = |i: usize, j: usize| out[second_slot(size, i.max(j), i.min(j))].0[0];
    let arguments = variables(at);
    Scalar::compose(&arguments.iter().collect::<Vec<_>>(), out[0].0[0], |i| out[1 + i].0[0], second)
}

#[test]
fn densities_are_standardised_and_have_the_stated_moments() {
    for_typical(|law, parameters, case| {
        let [skewness, kurtosis] = law.skewness_and_kurtosis(parameters);
        for (order, expected) in (0..).zip([1.0, 0.0, 1.0, skewness, kurtosis]) {
            let case = format!("{case} order {order}");
            assert_near(
                expectation(law, parameters, 0.0, |z| z.powi(order)),
                expected,
                1e-6,
                &case,
            );
            assert_near(
                law.partial_moment(parameters, order, f64::INFINITY),
                expected,
                1e-9,
                &case,
            );
        }
    });
}

#[test]
fn partial_moments_are_integrals_of_the_density() {
    for_typical(|law, parameters, case| {
        for (order, limit) in [(0, -1.3), (0, 0.7), (1, -2.0), (1, 0.4), (2, 0.0), (2, 1.5)] {
            let expected =
                expectation(law, parameters, limit, |z| f64::from(z < limit) * z.powi(order));
            assert_near(law.partial_moment(parameters, order, limit), expected, 1e-5, case);
        }
    });
}

#[test]
fn log_densities_have_exact_derivatives() {
    for_typical(|law, parameters, case| {
        for z in [-30.0, -2.1, -0.03, 0.9, 6.0] {
            let at = [&[z], parameters].concat();
            let function = |at: &[f64]| log_density_with_derivatives(law, at);
            assert_near(
                law.log_density().value(&[z], parameters),
                function(&at).value(),
                1e-14,
                case,
            );
            assert_derivatives(function, &at, 1e-6, &format!("{case} at {z}"));
        }
    });
}

#[test]
fn shock_moments_are_integrals_of_the_density() {
    let shocks =
        [[1.0, 0.0, 0.0], [2.0, 0.4, 0.0], [0.4, -0.3, 0.0], [1.0, 0.2, -0.6], [2.6, 0.9, 0.8]];
    for_typical(|law, parameters, case| {
        let constants = Scalar::constants(parameters);
        for [power, rotation, shift] in shocks {
            let shock = |z: f64| ((z - shift).abs() - rotation * (z - shift)).powf(power);
            let actual =
                law.shock_moment(&constants, &power.into(), &rotation.into(), &shift.into());
            assert_near(actual.value(), expectation(law, parameters, shift, shock), 1e-5, case);
        }
        let below = law.at(parameters).cdf(0.0);
        assert_near(law.probability_negative(&constants).value(), below, 1e-9, case);
    });
}

#[test]
fn shock_moments_are_sound_where_they_barely_exist() {
    let heavy: [(&str, &[f64]); 3] =
        [("sstd", &[0.8, 2.01]), ("sstd", &[1.5, 2.2]), ("ghst", &[-1.0, 4.2])];
    for (name, parameters) in heavy {
        let (law, constants) = (by_name(name).unwrap(), Scalar::constants(parameters));
        let moment = |power: Scalar| law.shock_moment(&constants, &power, &0.0.into(), &0.0.into());
        assert_near(moment(Scalar::variable(2.0, 0, 1)).value(), 1.0, 1e-8, name);
        assert_eq!(moment(2.2.into()).value(), f64::INFINITY);
    }
}

#[test]
fn shock_moments_have_exact_derivatives() {
    for_typical(|law, parameters, case| {
        let count = parameters.len();
        for shock in [[1.3, 0.3, 0.4], [0.6, -0.2, -0.5]] {
            let moment = |at: &[f64]| {
                let all = variables(at);
                law.shock_moment(&all[..count], &all[count], &all[count + 1], &all[count + 2])
            };
            assert_derivatives(moment, &[parameters, &shock].concat(), 1e-6, case);
        }
        for power in [1.0, 1.5, 2.0] {
            let moment = |at: &[f64]| {
                law.shock_moment(&variables(at), &power.into(), &0.3.into(), &0.0.into())
            };
            assert_derivatives(moment, parameters, 1e-5, &format!("{case} power {power}"));
        }
        assert_derivatives(|at| law.probability_negative(&variables(at)), parameters, 1e-5, case);
    });
}

#[test]
fn quantiles_invert_probabilities_in_the_far_tails() {
    for_typical(|law, parameters, case| {
        let law = law.at(parameters);
        for p in [1e-250, 1e-40, 1e-10, 0.003, 0.3, 0.5, 0.500_000_1, 0.93, 1.0 - 1e-6] {
            let back = law.cdf(law.quantile(p));
            assert_near((back - p) / p.min(1.0 - p), 0.0, 1e-9, &format!("{case} at {p:e}"));
        }
        assert_eq!([law.quantile(0.0), law.quantile(1.0)], [f64::NEG_INFINITY, f64::INFINITY]);
        assert_near(law.cdf(f64::NEG_INFINITY), 0.0, 0.0, case);
        assert_near(law.cdf(f64::INFINITY), 1.0, 1e-15, case);
    });
}

#[test]
fn nothing_overflows_at_the_corners_of_the_search() {
    for (name, parameters) in corners() {
        let (law, case) = (by_name(name).unwrap(), format!("{name} {parameters:?}"));
        law.check(&parameters).unwrap();
        let is_finite = |x: Scalar| {
            x.gradient().iter().chain(x.hessian()).chain([&x.value()]).all(|v| v.is_finite())
        };
        for z in [-50.0, -1e-3, 0.0, 2.0, 50.0] {
            let at = [&[z], &parameters[..]].concat();
            assert!(is_finite(log_density_with_derivatives(law, &at)), "{case} at {z}");
        }
        for z in [f64::NEG_INFINITY, -1e200, 1e152, f64::INFINITY] {
            assert!(law.log_density().value(&[z], &parameters) < -300.0, "{case} at {z:e}");
        }
        let all = variables(&parameters);
        assert!(is_finite(law.shock_moment(&all, &1.5.into(), &0.3.into(), &0.0.into())), "{case}");
        let fixed = law.at(&parameters);
        assert_near(fixed.partial_moment(1, f64::INFINITY), 0.0, 1e-8, &case);
        assert_near(fixed.partial_moment(2, f64::INFINITY), 1.0, 1e-8, &case);
        assert!(fixed.quantile(0.01) <= fixed.quantile(0.99), "{case}");
    }
}

#[test]
fn draws_follow_the_distribution_function() {
    const COUNT: usize = 200_000;
    for_typical(|law, parameters, case| {
        let mut draws = vec![0.0; COUNT];
        law.sampler(parameters)(&mut Generator::seed_from_u64(1), &mut draws);
        let law = law.at(parameters);
        for p in [0.0005, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9995] {
            let limit = law.quantile(p);
            let share = draws.iter().filter(|&&z| z < limit).count() as f64 / COUNT as f64;
            assert_near(share, p, 4.0 * (p * (1.0 - p) / COUNT as f64).sqrt(), case);
        }
    });
}

#[test]
fn parameters_outside_the_domain_are_named() {
    let refused: [(&str, &[f64], &str); 5] = [
        ("std", &[2.0], "`shape`"),
        ("sged", &[0.0, 1.0], "`skew`"),
        ("nig", &[1.0, 2.0], "`skew`"),
        ("ghyp", &[0.0, 2.0, f64::NAN], "`ghlambda`"),
        ("ghst", &[0.0, 4.0], "`shape`"),
    ];
    for (name, parameters, culprit) in refused {
        let error = by_name(name).unwrap().check(parameters).unwrap_err();
        assert!(error.to_string().starts_with(culprit), "{error}");
    }
}
