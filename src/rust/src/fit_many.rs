//! The binding for many fits. R describes them, and builds on their results, while other threads fit.

use std::cell::OnceCell;

use extendr_api::prelude::*;
use garch_core::fit::{Errors, Fit, fit};
use garch_core::likelihood::Filtered;
use garch_core::model::Model;
use garch_core::sample::Data;
use garch_core::{Error, Result};

use crate::console::with_pool;
use crate::convert::{Fields, failure, guard};
use crate::fit::result;
use crate::model::{read_data, read_model};

/// R's description of a fit, which keeps its data alive.
struct Described {
    model: Robj,
    data: Robj,
    fields: Fields,
    robust_lags: usize,
}

impl Described {
    /// From a list of the model, the data and the lags; `None` from anything else.
    fn new(job: &Robj) -> Option<Self> {
        let [model, data, lags] = Vec::from_iter(job.as_list()?.values()).try_into().ok()?;
        let (fields, robust_lags) = (Fields::new(&data), lags.as_real()? as usize);
        Some(Self { model, data, fields, robust_lags })
    }
}

type Job<'a> = (Model, Data<'a>, usize);

/// The R function `more` takes the number of a job, and gives a list of that one and any that follow.
/// A job that is `NULL` has the result `NULL`.
#[extendr]
fn rs_fit_many(
    count: i32,
    more: Function,
    series: bool,
    threads: i32,
    progress: bool,
    then: Robj,
) -> Robj {
    guard(|| {
        let all = Vec::from_iter((0..count).map(|_| OnceCell::new()));
        let mut waiting = Vec::new().into_iter();
        // Most jobs repeat the model before them, which is then not read again.
        let mut latest: Option<(Robj, Result<Model>)> = None;
        let read = |i: usize| -> Result<Option<Job>> {
            if waiting.len() == 0 {
                let jobs = more.call(pairlist!(i as i32 + 1)).ok().and_then(|jobs| jobs.as_list());
                waiting = Vec::from_iter(jobs.iter().flat_map(List::values)).into_iter();
            }
            let job =
                waiting.next().ok_or_else(|| Error::Internal("a fit was not described".into()))?;
            let Some(job) = Described::new(&job) else { return Ok(None) };
            let job = all[i].get_or_init(|| job);
            latest.take_if(|(model, _)| *model != job.model);
            let (_, model) =
                latest.get_or_insert_with(|| (job.model.clone(), read_model(&job.model)));
            Ok(Some((model.clone()?, read_data(&job.fields)?, job.robust_lags)))
        };
        let then = then.as_function();
        let for_r = |i: usize, fitted: Result<Option<(Job, Fit)>>| match fitted {
            Err(error) => failure(&error),
            Ok(None) => ().into(),
            Ok(Some(((model, data, _), fit))) => {
                let described = all[i].get().map(|job| [&job.model, &job.data]);
                let value = result(&model, &data, fit, described);
                let built = then.as_ref().map(|then| then.call(pairlist!(&value, i as i32 + 1)));
                built.and_then(|built| built.ok()).unwrap_or(value)
            }
        };
        let results = with_pool(threads, progress, |pool| {
            pool.map_between(
                all.len(),
                read,
                |job| job.map(|job| fitted(job, series)).transpose(),
                for_r,
            )
        });
        Ok(List::from_values(results))
    })
}

fn fitted(job: Job, series: bool) -> Result<(Job, Fit)> {
    let (model, data, robust_lags) = &job;
    let mut fitted = fit(model, data, &Errors::of_estimates(model, *robust_lags), &[])?;
    fitted.inference.scores = Vec::new();
    if !series {
        fitted.filtered = Filtered::default();
    }
    Ok((job, fitted))
}

extendr_module! {
    mod fit_many;
    fn rs_fit_many;
}
