//! Exact derivatives against central differences.

use garch_core::autodiff::{BLOCK, Scalar};
use garch_core::distribution::by_name;
use garch_core::likelihood::Likelihood;
use garch_core::mean::{Form, Mean};
use garch_core::model::{Conventions, Model, Startup, Target};
use garch_core::sample::{Data, Regressors, Sample};
use garch_core::simd::portable;
use garch_core::variance::Order;

use crate::models::{EQUATIONS, FIRST, LAWS, equation, level, model, plain, simulate, typical};

/// More than two blocks, the last of them partial.
const PERIODS: usize = 2 * BLOCK + 29;

fn sample(model: &Model) -> Sample {
    let simulated = simulate(&plain("realized"), PERIODS, 3);
    let wave = Vec::from_iter((0..PERIODS).map(|t| 1.0 + (t as f64).sin()));
    let columns = |count| vec![&wave[..]; count];
    let variance = columns(model.parts(&model.parameters).regressors.len());
    let regressors = Regressors { mean: columns(model.mean.regressors.len()), variance };
    Sample::new(&Data { regressors, ..simulated.data() }, PERIODS)
}

fn variables(likelihood: Likelihood, values: &[f64]) -> Vec<Scalar> {
    let (mut coefficients, free) = (Scalar::constants(values), likelihood.model.free());
    for (k, &i) in free.iter().enumerate() {
        coefficients[i] = Scalar::variable(values[i], k, free.len());
    }
    likelihood.complete(&mut coefficients);
    coefficients
}

fn assert_derivatives(model: &Model, label: &str) {
    let (sample, values, free) = (sample(model), typical(model), model.free());
    let likelihood = Likelihood { model, sample: &sample };
    let exact = likelihood.evaluate(&variables(likelihood, &values));
    let (gradient, hessian) = (exact.total.gradient(), exact.total.hessian());
    assert!(exact.total.value().is_finite(), "{label}: no likelihood");
    let size = |k: usize| hessian[k * free.len() + k].abs().sqrt() + 1.0;
    for (k, &i) in free.iter().enumerate() {
        let name = &model.parameters[i].name;
        let step = 1e-5 / size(k);
        let [up, down] = [step, -step].map(|step| {
            let mut moved = values.clone();
            moved[i] += step;
            likelihood.total(&variables(likelihood, &moved))
        });
        let slope = (up.value() - down.value()) / (2.0 * step);
        assert!(
            (slope - gradient[k]).abs() < 2e-5 * size(k),
            "{label}, {name}: {slope} against {}",
            gradient[k]
        );
        let scores: f64 = exact.scores[k * PERIODS..][..PERIODS].iter().sum();
        assert!((scores - gradient[k]).abs() < 1e-9 * size(k), "{label}, scores of {name}");
        for l in 0..free.len() {
            let (numerical, exact) = (
                (up.gradient()[l] - down.gradient()[l]) / (2.0 * step),
                hessian[k * free.len() + l],
            );
            assert!(
                (numerical - exact).abs() < 1e-4 * size(k) * size(l),
                "{label}, {name} and {l}: {numerical} against {exact}"
            );
        }
    }
}

#[test]
fn of_every_equation_and_law() {
    for name in EQUATIONS {
        for law in LAWS {
            assert_derivatives(
                &model(level(), name, FIRST, law, Startup::Presample),
                &format!("{name}-{law}"),
            );
        }
    }
}

#[test]
fn of_higher_orders_and_every_startup() {
    let startups = [
        Startup::Presample,
        Startup::Mci,
        Startup::Sample { span: 0.0 },
        Startup::Sample { span: 20.0 },
        Startup::Sample { span: 0.8 },
        Startup::Given(1.3),
    ];
    for name in EQUATIONS {
        for startup in startups
            .into_iter()
            .filter(|&s| s != Startup::Mci || !["egarch", "realized"].contains(&name))
        {
            let mean = Mean { ar: 1, ..level() };
            assert_derivatives(
                &model(mean, name, Order { p: 2, q: 3 }, "std", startup),
                &format!("{name}, {startup:?}"),
            );
        }
    }
}

#[test]
fn of_every_mean_with_regressors() {
    let full = Mean { ar: 2, ma: 3, regressors: vec!["x".into()], ..level() };
    let means = [
        Mean { constant: false, ..level() },
        Mean { form: Form::Intercept, ..full.clone() },
        Mean { form: Form::Intercept, in_mean: 2, ..full.clone() },
        Mean { in_mean: 1, ..full.clone() },
        Mean { sigma_regressors: 1, in_mean: 2, ..full.clone() },
        Mean { fractional: true, in_mean: 1, sigma_regressors: 1, ..full.clone() },
        Mean { fractional: true, ..full },
        Mean { ma: 1, ..level() },
    ];
    for mean in means {
        for name in ["garch", "aparch", "egarch", "component", "realized"] {
            let law = by_name("sstd").unwrap();
            let model = Model::new(
                mean.clone(),
                equation(name, FIRST),
                &["v".into()],
                law,
                Conventions::default(),
            );
            assert_derivatives(&model.unwrap(), &format!("{name}, {mean:?}"));
        }
    }
}

#[test]
fn with_leading_periods_left_out() {
    for name in ["garch", "aparch", "egarch", "component"] {
        for startup in [Startup::Presample, Startup::Unconditional] {
            let mut model = model(Mean { ar: 2, ma: 1, ..level() }, name, FIRST, "std", startup);
            model.conventions.conditioned = 3;
            assert_derivatives(&model, &format!("{name}, {startup:?}"));
        }
    }
}

#[test]
fn with_variance_targeting() {
    for name in ["garch", "gjr", "aparch", "egarch", "qgarch", "NAGARCH", "component"] {
        let conventions = Conventions { target: Some(Target::Residuals), ..Conventions::default() };
        let model = Model::new(
            Mean { ar: 1, ..level() },
            equation(name, FIRST),
            &[],
            by_name("sstd").unwrap(),
            conventions,
        );
        assert_derivatives(&model.unwrap(), name);
    }
}

#[test]
fn vector_instructions_give_the_same_bits_as_portable_ones() {
    for (name, law) in EQUATIONS.into_iter().zip(LAWS.into_iter().cycle()) {
        let model = model(Mean { ar: 1, ma: 1, ..level() }, name, FIRST, law, Startup::Presample);
        let sample = sample(&model);
        let likelihood = Likelihood { model: &model, sample: &sample };
        let run = || {
            let total = likelihood.total(&variables(likelihood, &typical(&model)));
            [&[total.value()], total.gradient(), total.hessian()].concat()
        };
        assert_eq!(run(), portable(run), "{name}-{law}");
    }
}
