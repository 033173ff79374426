//! The bindings for many refits of one model: rolls and profiles.

use extendr_api::prelude::*;
use garch_core::batch::{Limit, Profile, Refit, Roll, RollTails, Window};
use garch_core::process::{Forecast, TailPlan};
use garch_core::{Error, Result};

use crate::console::{interruptible, with_pool};
use crate::convert::{Fields, guard, labelled_matrix, named_list, or_na};
use crate::fit::cautions;
use crate::model::{names, read_data, read_model};
use crate::process::forecast_matrices;

pub fn read_windows(plan: &Fields) -> Result<Vec<Window>> {
    let (from, to, last, lags) = (
        plan.numbers("from")?,
        plan.numbers("to")?,
        plan.numbers("last")?,
        plan.numbers("robust_lags")?,
    );
    let window = |i: usize| Window {
        start: from[i] as usize - 1,
        end: to[i] as usize,
        last_origin: last[i] as usize,
        robust_lags: (!lags.is_empty()).then(|| lags[i % lags.len()] as usize),
    };
    Ok((0..from.len()).map(window).collect())
}

/// The elements with a value for each window.
pub fn by_window(
    names: &Robj,
    refits: &[Result<Refit>],
    with_errors: bool,
) -> Vec<(&'static str, Robj)> {
    let column = |value: &dyn Fn(&Refit) -> f64| {
        Vec::from_iter(refits.iter().map(|refit| refit.as_ref().map_or(f64::NAN, value)))
    };
    let table = |value: &dyn Fn(&Refit, usize) -> f64| {
        let count = names.len();
        let values = Vec::from_iter((0..count).flat_map(|i| column(&|refit| value(refit, i))));
        labelled_matrix(or_na(&values), [refits.len(), count], None, names)
    };
    let (status, message): (Vec<_>, Vec<_>) = refits
        .iter()
        .map(|refit| match refit {
            Ok(refit) => (refit.status.label(), refit.status.message(&refit.bounds)),
            Err(error) => (
                if *error == Error::Interrupted { "interrupted" } else { "failed" },
                error.to_string(),
            ),
        })
        .unzip();
    let cautions_of =
        |refit: &Result<Refit>| cautions(refit.as_ref().map_or(&[], |refit| &refit.cautions));
    let mut elements = vec![
        ("coef", table(&|refit, i| refit.coefficients[i])),
        ("loglik", or_na(&column(&|refit| refit.loglik)).into()),
        ("status", status.into()),
        ("message", message.into()),
        ("cautions", List::from_values(refits.iter().map(cautions_of)).into()),
    ];
    if with_errors {
        elements.push(("se", table(&|refit, i| refit.standard_errors[i][0])));
        elements.push(("robust_se", table(&|refit, i| refit.standard_errors[i][1])));
    }
    elements
}

/// The elements with a value for each origin.
pub fn by_origin(
    windows: &[Window],
    refits: &[Result<Refit>],
    horizon: usize,
) -> Vec<(&'static str, Robj)> {
    let (mut origins, mut numbers, mut all) = (Vec::new(), Vec::new(), Forecast::default());
    for ((window, refit), number) in windows.iter().zip(refits).zip(1..) {
        origins.extend(window.end as i32..=window.last_origin as i32);
        numbers.resize(origins.len(), number);
        let none = Forecast::default();
        let own = refit.as_ref().map_or(&none, |refit| &refit.forecast);
        let pairs = [
            (&mut all.mean, &own.mean),
            (&mut all.sigma, &own.sigma),
            (&mut all.error, &own.error),
            (&mut all.sum_error, &own.sum_error),
        ];
        for (all, own) in pairs {
            all.extend(own);
            all.resize(origins.len() * horizon, f64::NAN);
        }
    }
    let numbers: Vec<i32> = numbers;
    [vec![("origin", origins.into()), ("window", numbers.into())], forecast_matrices(&all, horizon)]
        .concat()
}

#[extendr]
fn rs_roll(model: Robj, data: Robj, plan: Robj, threads: i32, progress: bool) -> Robj {
    guard(|| {
        let (model, fields, plan) = (read_model(&model)?, Fields::new(&data), Fields::new(&plan));
        model.check_settings()?;
        let (data, windows, horizon) =
            (read_data(&fields)?, read_windows(&plan)?, plan.count("n_ahead")?);
        let roll = Roll {
            model: &model,
            data: &data,
            windows: &windows,
            horizon,
            run_length: plan.count("windows_per_run")?,
        };
        let refits = with_pool(threads, progress, |pool| roll.run(pool));
        let with_errors = windows.iter().any(|window| window.robust_lags.is_some());
        let names = names(&model, 0..model.parameters.len());
        Ok(named_list(
            [by_window(&names, &refits, with_errors), by_origin(&windows, &refits, horizon)]
                .concat(),
        ))
    })
}

#[extendr]
fn rs_roll_tails(model: Robj, data: Robj, plan: Robj, threads: i32, progress: bool) -> Robj {
    guard(|| {
        let (model, fields, plan) = (read_model(&model)?, Fields::new(&data), Fields::new(&plan));
        let wanted = TailPlan {
            horizon: plan.count("n_ahead")?,
            paths: plan.count("nsim")?,
            probabilities: plan.numbers("p_loss")?,
            cumulative: plan.flag("cumulative")?,
        };
        let roll = RollTails {
            model: &model,
            data: &read_data(&fields)?,
            windows: &read_windows(&plan)?,
            coefficients: &Vec::from_iter(plan.numbers("coef")?.chunks(model.parameters.len())),
            plan: wanted,
            bootstrap: plan.flag("bootstrap")?,
            seed: plan.number("seed")? as i64 as u64,
        };
        let origins = with_pool(threads, progress, |pool| roll.run(pool));
        let interrupted = origins.iter().map(|tails| matches!(tails, Err(Error::Interrupted)));
        let unknown = vec![[f64::NAN; 2]; wanted.horizon * wanted.probabilities.len()];
        let tails = origins.iter().flat_map(|tails| tails.as_ref().unwrap_or(&unknown));
        let tails = Vec::from_iter(tails.flatten().copied());
        Ok(list!(tails = or_na(&tails), interrupted = Vec::from_iter(interrupted)))
    })
}

#[extendr]
fn rs_profile(model: Robj, data: Robj, plan: Robj, threads: i32, progress: bool) -> Robj {
    guard(|| {
        let (model, fields, plan) = (read_model(&model)?, Fields::new(&data), Fields::new(&plan));
        let (data, estimates) = (read_data(&fields)?, plan.numbers("coef")?);
        let critical = plan.named_numbers("critical")?.into_iter();
        let wanted = critical.map(|(name, value)| Ok((model.position(&name)?, value)));
        let wanted = wanted.collect::<Result<Vec<_>>>()?;
        let profile = interruptible(|| Profile::new(&model, &data, estimates))?;
        let limits = with_pool(threads, progress, |pool| profile.limits(&wanted, pool))?;
        let flags = |flag: fn(&Limit) -> bool| Vec::from_iter(limits.iter().map(flag));
        Ok(list!(
            value = Vec::from_iter(limits.iter().map(|limit| limit.value)),
            crossed = flags(|limit| limit.crossed),
            verified = flags(|limit| limit.verified)
        ))
    })
}

extendr_module! {
    mod roll;
    fn rs_roll;
    fn rs_roll_tails;
    fn rs_profile;
}
