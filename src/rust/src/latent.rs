//! Bindings for stochastic volatility. Each takes and gives what its namesake for GARCH does.

mod latent_process;

use extendr_api::prelude::*;
use garch_core::Result;
use garch_core::fit::Errors;
use garch_core::latent::{Fit, Model};

use crate::console::{interruptible, with_pool};
use crate::convert::{Fields, failure, guard, labelled_matrix, named, named_list, or_na};
use crate::roll::{by_origin, by_window, read_windows};

/// From R's `garch_model()`.
fn read_model(model: &Robj) -> Result<Model> {
    let fields = Fields::new(model);
    let mut model =
        Model::new(fields.flag("constant")?, fields.text("law")?, fields.count("n_cond")?)?;
    for (name, value) in fields.named_numbers("fixed")? {
        let position = model.position(&name)?;
        model.fixed[position] = Some(value);
    }
    for (name, value) in fields.named_numbers("start")? {
        let position = model.position(&name)?;
        model.start[position] = Some(value);
    }
    Ok(model)
}

fn names(model: &Model) -> Robj {
    Vec::from_iter(model.parameters.iter().map(|parameter| parameter.name.as_str())).into()
}

fn properties(model: &Model, coefficients: &[f64]) -> Robj {
    let process = model.process(coefficients);
    list!(
        persistence = process.beta,
        halflife = process.half_life(),
        variance = process.variance(),
        mean = process.mu,
        power = 0.0,
        coef = named(coefficients, &names(model))
    )
    .into()
}

/// The list that R's `engine_fit()` describes.
fn result(model: &Model, fit: Fit, with_series: bool) -> Robj {
    let Fit { inference, series, .. } = &fit;
    let (all, size) = (names(model), inference.positions.len());
    let estimated = inference.positions.iter().map(|&i| model.parameters[i].name.as_str());
    let estimated: Robj = Vec::from_iter(estimated).into();
    let square =
        |values: &[f64]| labelled_matrix(or_na(values), [size; 2], Some(&estimated), &estimated);
    let is_estimated = (0..model.parameters.len()).map(|i| inference.positions.contains(&i));
    let vcov = [
        ("hessian", &inference.from_hessian),
        ("opg", &inference.from_scores),
        ("robust", &inference.robust),
    ];
    let mut elements = vec![
        ("coef", named(&fit.coefficients[..], &all)),
        ("estimated", named(Vec::from_iter(is_estimated), &all)),
        ("loglik", fit.loglik.into()),
        ("status", fit.status.label().into()),
        ("message", fit.status.message(&fit.bounds).into()),
        ("bounds", fit.bounds.clone().into()),
        ("iterations", (fit.iterations as i32).into()),
        ("starts", (fit.starts as i32).into()),
        ("gradient", named(&inference.gradient[..], &estimated)),
        ("hessian", square(inference.hessian.as_slice())),
        ("vcov", named_list(vcov.map(|(kind, matrix)| (kind, square(matrix.as_slice()))).into())),
        ("vcov_note", inference.note.as_str().into()),
        ("properties", properties(model, &fit.coefficients)),
    ];
    if with_series {
        let shape = [series.logliks.len(), size];
        elements.push(("scores", labelled_matrix(&inference.scores[..], shape, None, &estimated)));
        let columns = [
            ("residuals", &series.residuals),
            ("sigma", &series.predicted),
            ("logliks", &series.logliks),
            ("filtered_sigma", &series.filtered),
            ("smoothed_sigma", &series.smoothed),
            ("quantile_residuals", &series.quantile_residuals),
        ];
        elements.extend(columns.map(|(name, values)| (name, values[..].into())));
    }
    named_list(elements)
}

#[extendr]
fn rs_latent_parameters(model: Robj) -> Robj {
    guard(|| {
        let model = read_model(&model)?;
        let part = |i: usize| match i.checked_sub(model.omega()) {
            None => "mean",
            Some(0..3) => "variance",
            Some(_) => "law",
        };
        let role = |fixed: &Option<f64>| if fixed.is_some() { "fixed" } else { "free" };
        Ok(list!(
            name = names(&model),
            part = Vec::from_iter((0..model.parameters.len()).map(part)),
            role = Vec::from_iter(model.fixed.iter().map(role)),
            lower = Vec::from_iter(model.parameters.iter().map(|parameter| parameter.lower)),
            upper = Vec::from_iter(model.parameters.iter().map(|parameter| parameter.upper))
        ))
    })
}

#[extendr]
fn rs_latent_fit(model: Robj, data: Robj, robust_lags: f64) -> Robj {
    guard(|| {
        let (model, data) = (read_model(&model)?, Fields::new(&data));
        let returns = data.numbers("y")?;
        Ok(result(&model, interruptible(|| model.fit(returns, robust_lags as usize))?, true))
    })
}

#[extendr]
fn rs_latent_filter(model: Robj, data: Robj, errors_for: Vec<String>, robust_lags: f64) -> Robj {
    guard(|| {
        let (model, data) = (read_model(&model)?, Fields::new(&data));
        let positions = errors_for.iter().map(|name| model.position(name));
        let mut positions = positions.collect::<Result<Vec<_>>>()?;
        positions.sort_unstable();
        let (errors, returns) =
            (Errors { positions, robust_lags: robust_lags as usize }, data.numbers("y")?);
        Ok(result(&model, interruptible(|| model.filter(returns, &errors))?, true))
    })
}

/// The models and the data sets are of one length.
#[extendr]
fn rs_latent_fit_many(
    models: List,
    datasets: List,
    robust_lags: &[f64],
    series: bool,
    threads: i32,
    progress: bool,
) -> Robj {
    guard(|| {
        let models = models.values().map(|model| read_model(&model)).collect::<Result<Vec<_>>>()?;
        let fields = Vec::from_iter(datasets.values().map(|data| Fields::new(&data)));
        let returns = fields.iter().map(|data| data.numbers("y")).collect::<Result<Vec<_>>>()?;
        let job = |i: usize| models[i].fit(returns[i], robust_lags[i] as usize);
        let fits = with_pool(threads, progress, |pool| pool.map(models.len(), job));
        Ok(List::from_values(fits.into_iter().zip(&models).map(|(fit, model)| {
            fit.map_or_else(|error| failure(&error), |fit| result(model, fit, series))
        })))
    })
}

#[extendr]
fn rs_latent_roll(model: Robj, data: Robj, plan: Robj, threads: i32, progress: bool) -> Robj {
    guard(|| {
        let (model, data, plan) = (read_model(&model)?, Fields::new(&data), Fields::new(&plan));
        model.check_settings()?;
        let (returns, windows) = (data.numbers("y")?, read_windows(&plan)?);
        let sizes = [plan.count("n_ahead")?, plan.count("windows_per_run")?];
        let refits =
            with_pool(threads, progress, |pool| model.roll(returns, &windows, sizes, pool));
        let with_errors = windows.iter().any(|window| window.robust_lags.is_some());
        let elements = [
            by_window(&names(&model), &refits, with_errors),
            by_origin(&windows, &refits, sizes[0]),
        ];
        Ok(named_list(elements.concat()))
    })
}

extendr_module! {
    mod latent;
    use latent_process;
    fn rs_latent_parameters;
    fn rs_latent_fit;
    fn rs_latent_filter;
    fn rs_latent_fit_many;
    fn rs_latent_roll;
}
