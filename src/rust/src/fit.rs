//! Bindings for fits and filters.

use extendr_api::prelude::*;
use garch_core::Result;
use garch_core::fit::{Caution, Errors, Fit, filter, fit};
use garch_core::likelihood::Filtered;
use garch_core::model::Model;
use garch_core::sample::Data;

use crate::console::interruptible;
use crate::convert::{Fields, guard, labelled_matrix, named, named_list, or_na};
use crate::deferred::deferred_scores;
use crate::model::{names, read_data, read_model};
use crate::process::properties;

fn series(filtered: Filtered) -> Vec<(&'static str, Robj)> {
    let mut series = vec![
        ("residuals", filtered.residuals),
        ("sigma", filtered.sigma),
        ("component", filtered.component),
    ];
    if filtered.measurement_logliks.is_empty() {
        series.push(("logliks", filtered.logliks));
    } else {
        let joint = filtered
            .logliks
            .iter()
            .zip(&filtered.measurement_logliks)
            .map(|(a, b)| a + b)
            .collect();
        series.extend([
            ("logliks", joint),
            ("return_logliks", filtered.logliks),
            ("measurement_residuals", filtered.measurement_residuals),
        ]);
    }
    series
        .into_iter()
        .filter(|(_, values)| !values.is_empty())
        .map(|(name, values)| (name, values[..].into()))
        .collect()
}

pub fn cautions(cautions: &[Caution]) -> Robj {
    let texts = Vec::from_iter(cautions.iter().map(|caution| caution.text.as_str()));
    let kinds = Vec::from_iter(cautions.iter().map(|caution| caution.kind));
    if cautions.is_empty() { texts.into() } else { named(texts, &kinds.into()) }
}

/// The list that R's `engine_fit()` describes. Given R's descriptions of the model and the data,
/// the scores are left to be worked out from them again, as they are seldom read.
pub fn result(model: &Model, data: &Data, fit: Fit, described: Option<[&Robj; 2]>) -> Robj {
    let (inference, all) = (fit.inference, names(model, 0..model.parameters.len()));
    let (size, estimated) =
        (inference.positions.len(), names(model, inference.positions.iter().copied()));
    let square =
        |values: &[f64]| labelled_matrix(or_na(values), [size, size], Some(&estimated), &estimated);
    let is_estimated =
        Vec::from_iter((0..model.parameters.len()).map(|i| inference.positions.contains(&i)));
    let vcov = list!(
        hessian = square(inference.from_hessian.as_slice()),
        opg = square(inference.from_scores.as_slice()),
        robust = square(inference.robust.as_slice())
    );
    let coefficients = named(&fit.coefficients[..], &all);
    let mut elements = vec![
        ("coef", coefficients.clone()),
        ("estimated", named(is_estimated, &all)),
        ("loglik", fit.loglik.into()),
        ("status", fit.status.label().into()),
        ("message", fit.status.message(&fit.bounds).into()),
        ("cautions", cautions(&fit.cautions)),
        ("bounds", fit.bounds.into()),
        ("iterations", (fit.iterations as i32).into()),
        ("starts", (fit.starts as i32).into()),
        ("gradient", named(&inference.gradient[..], &estimated)),
        ("hessian", square(inference.hessian.as_slice())),
        ("digits_lost", inference.digits_lost().into()),
        ("vcov", vcov.into()),
        ("vcov_note", inference.note.into()),
        ("properties", properties(model, &fit.coefficients, data)),
    ];
    if !fit.filtered.sigma.is_empty() {
        let periods = data.returns.len();
        let scores = match described {
            Some([model, data]) => deferred_scores(periods * size, model, data, &coefficients),
            None => inference.scores[..].into(),
        };
        drop(inference.scores);
        elements.push(("scores", labelled_matrix(scores, [periods, size], None, &estimated)));
        elements.extend(series(fit.filtered));
    }
    named_list(elements)
}

#[extendr]
fn rs_fit(model: Robj, data: Robj, robust_lags: f64) -> Robj {
    guard(|| {
        let described = Some([&model, &data]);
        let (model, fields) = (read_model(&model)?, Fields::new(&data));
        let (data, errors) =
            (read_data(&fields)?, Errors::of_estimates(&model, robust_lags as usize));
        Ok(result(&model, &data, interruptible(|| fit(&model, &data, &errors, &[]))?, described))
    })
}

#[extendr]
fn rs_filter(
    model: Robj,
    data: Robj,
    n_start: f64,
    errors_for: Vec<String>,
    robust_lags: f64,
) -> Robj {
    guard(|| {
        let (model, fields) = (read_model(&model)?, Fields::new(&data));
        let data = read_data(&fields)?;
        let mut positions =
            errors_for.iter().map(|name| model.position(name)).collect::<Result<Vec<_>>>()?;
        positions.retain(|&i| !model.parameters[i].implied);
        positions.sort_unstable();
        let errors = Errors { positions, robust_lags: robust_lags as usize };
        Ok(result(
            &model,
            &data,
            filter(&model, &model.fixed_coefficients()?, &data, n_start as usize, &errors)?,
            None,
        ))
    })
}

extendr_module! {
    mod fit;
    fn rs_fit;
    fn rs_filter;
}
