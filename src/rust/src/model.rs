//! R's descriptions of a model and of data, as garch-core's.

use extendr_api::prelude::*;
use garch_core::mean::{Form, Mean};
use garch_core::model::{Conventions, Model, Startup, Target};
use garch_core::sample::{Data, Regressors};
use garch_core::variance::{self, NegativeShare, Options, Order, Variance};
use garch_core::{Result, distribution};

use crate::convert::{Fields, guard};

fn variance(fields: &Fields) -> Result<Box<dyn Variance>> {
    let options = Options {
        order: Order { p: fields.count("p")?, q: fields.count("q")? },
        threshold: fields.flag("threshold")?,
        submodel: fields.text("submodel")?,
        truncation: fields.count("truncation")?,
    };
    variance::by_name(fields.text("variance")?, &options)
}

fn conventions(fields: &Fields) -> Result<Conventions> {
    let startup = match fields.text("startup")? {
        "mci" => Startup::Mci,
        "sample" => Startup::Sample { span: fields.number("startup_span")? },
        "unconditional" => Startup::Unconditional,
        "given" => Startup::Given(fields.number("startup_variance")?),
        _ => Startup::Presample,
    };
    let by_probability = fields.text("negative_share")? == "probability";
    let negative_share =
        if by_probability { NegativeShare::Probability } else { NegativeShare::Variance };
    let target = match fields.flag("targeting") {
        Ok(wanted) => wanted.then_some(Target::Residuals),
        Err(_) => Some(Target::Variance(fields.number("targeting")?)),
    };
    Ok(Conventions {
        startup,
        negative_share,
        max_persistence: fields.number("max_persistence")?,
        target,
        // Models saved in format 1 lack the rest.
        conditioned: fields.count("n_cond").unwrap_or(0),
        known_scale: fields.flag("known_scale").unwrap_or(false),
        max_reaction: fields.number("max_reaction").unwrap_or(f64::INFINITY),
        any_peak: fields.flag("any_peak").unwrap_or(false),
        known_target: fields.flag("known_target").unwrap_or(false),
    })
}

/// From R's `garch_model()`.
pub fn read_model(model: &Robj) -> Result<Model> {
    let fields = Fields::new(model);
    let mean = Mean {
        constant: fields.flag("constant")?,
        ar: fields.count("ar")?,
        ma: fields.count("ma")?,
        fractional: fields.flag("fractional")?,
        in_mean: fields.count("in_mean")? as i32,
        form: if fields.text("mean_form")? == "deviation" {
            Form::Deviation
        } else {
            Form::Intercept
        },
        regressors: fields.texts("mean_regressors"),
        sigma_regressors: fields.count("sigma_regressors").unwrap_or(0),
    };
    let law = distribution::by_name(fields.text("law")?)?;
    let mut model = Model::new(
        mean,
        variance(&fields)?,
        &fields.texts("variance_regressors"),
        law,
        conventions(&fields)?,
    )?;
    for kind in ["fixed", "start", "lower", "upper"] {
        for (name, value) in fields.named_numbers(kind)? {
            if model.parameters[model.position(&name)?].implied {
                continue;
            }
            let setting = model.setting(&name)?;
            *match kind {
                "fixed" => &mut setting.fixed,
                "start" => &mut setting.start,
                "lower" => &mut setting.lower,
                _ => &mut setting.upper,
            } = Some(value);
        }
    }
    Ok(model)
}

pub fn read_columns<'a>(fields: &'a Fields, name: &str) -> Result<Vec<&'a [f64]>> {
    let values = fields.numbers(name)?;
    let rows = fields.get(name).map_or(0, |matrix| matrix.nrows());
    Ok(values.chunks(rows.max(1)).collect())
}

pub fn read_regressors(fields: &Fields) -> Result<Regressors<'_>> {
    Ok(Regressors {
        mean: read_columns(fields, "mean_x")?,
        variance: read_columns(fields, "variance_x")?,
    })
}

/// From the fields of R's `garch_data()`; empty for `NULL`.
pub fn read_data(fields: &Fields) -> Result<Data<'_>> {
    Ok(Data {
        returns: fields.numbers("y")?,
        regressors: read_regressors(fields)?,
        realized: fields.numbers("realized")?,
    })
}

pub fn names(model: &Model, positions: impl IntoIterator<Item = usize>) -> Robj {
    Vec::from_iter(positions.into_iter().map(|i| model.parameters[i].name.as_str())).into()
}

#[extendr]
fn rs_parameters(model: Robj) -> Robj {
    guard(|| {
        let model = read_model(&model)?;
        let all = || 0..model.parameters.len();
        let part = |i| match i {
            _ if i < model.mean.count() => "mean",
            _ if model.law_positions().contains(&i) => "law",
            _ => "variance",
        };
        let role = |i: usize| match model.parameters[i].implied {
            true => "implied",
            false if model.is_free(i) => "free",
            false => "fixed",
        };
        Ok(list!(
            name = names(&model, all()),
            part = Vec::from_iter(all().map(part)),
            role = Vec::from_iter(all().map(role)),
            lower = Vec::from_iter(model.parameters.iter().map(|parameter| parameter.lower)),
            upper = Vec::from_iter(model.parameters.iter().map(|parameter| parameter.upper))
        ))
    })
}

extendr_module! {
    mod model;
    fn rs_parameters;
}
