//! Reading R lists, building R values, and handing failures to R as data.

use std::panic::{AssertUnwindSafe, catch_unwind};

use extendr_api::prelude::*;
use garch_core::{Error, Result};

use crate::console::with_stop_cause;

/// Runs a binding. An error or a panic comes back as a `rustgarch_failure` list, which R's
/// `checked()` raises as a classed condition, so that R never unwinds through Rust.
///
/// Work that R asked to stop is a failure too, with R's condition as its `cause` and the binding's
/// value as `finished`.
pub fn guard<T: Into<Robj>>(work: impl FnOnce() -> Result<T>) -> Robj {
    garch_core::error::silence_panics();
    let (outcome, cause) = with_stop_cause(|| catch_unwind(AssertUnwindSafe(work)));
    let value = outcome
        .unwrap_or_else(|panic| Err(Error::from_panic(panic.as_ref())))
        .map_or_else(|error| failure(&error), Into::into);
    match cause {
        Some(cause) => {
            failure_with(&Error::Interrupted, vec![("cause", cause), ("finished", value)])
        }
        None => value,
    }
}

pub fn failure(error: &Error) -> Robj {
    failure_with(error, Vec::new())
}

fn failure_with(error: &Error, details: Vec<(&str, Robj)>) -> Robj {
    let reason = vec![("kind", error.kind().into()), ("message", error.to_string().into())];
    let mut failure = named_list([reason, details].concat());
    failure.set_class(["rustgarch_failure"]).expect("a list takes a class");
    failure
}

pub fn doubles(values: &Robj) -> Result<&[f64]> {
    values.as_real_slice().ok_or_else(|| Error::Internal("a double vector was expected".into()))
}

fn shaped(mut values: Robj, [rows, columns]: [usize; 2]) -> Robj {
    values.set_attrib(dim_symbol(), [rows as i32, columns as i32]).expect("the dimensions fit");
    values
}

/// An R matrix from values in column order.
pub fn matrix(values: &[f64], rows: usize, columns: usize) -> Robj {
    shaped(values.into(), [rows, columns])
}

pub fn labelled_matrix(
    values: impl Into<Robj>,
    size: [usize; 2],
    rows: Option<&Robj>,
    columns: &Robj,
) -> Robj {
    let mut matrix = shaped(values.into(), size);
    let labels = List::from_values([rows.cloned().unwrap_or_default(), columns.clone()]);
    matrix.set_attrib(dimnames_symbol(), labels).expect("the labels fit");
    matrix
}

pub fn named(values: impl Into<Robj>, names: &Robj) -> Robj {
    let mut values = values.into();
    values.set_attrib(names_symbol(), names).expect("the names fit");
    values
}

pub fn named_list(elements: Vec<(&str, Robj)>) -> Robj {
    let (names, values): (Vec<_>, Vec<_>) = elements.into_iter().unzip();
    named(List::from_values(values), &names.into())
}

/// The values with each NaN made R's `NA`.
pub fn or_na(values: &[f64]) -> Vec<f64> {
    values.iter().map(|&value| if value.is_nan() { f64::na() } else { value }).collect()
}

/// The elements of a named R list. An absent element reads as `NULL`.
pub struct Fields(Vec<(&'static str, Robj)>);

impl Fields {
    pub fn new(list: &Robj) -> Self {
        Self(list.as_list().map_or_else(Vec::new, |list| list.iter().collect()))
    }

    pub fn get(&self, name: &str) -> Option<&Robj> {
        self.0.iter().find(|(key, value)| *key == name && !value.is_null()).map(|(_, value)| value)
    }

    fn read<'a, T>(&'a self, name: &str, read: impl Fn(&'a Robj) -> Option<T>) -> Result<T> {
        let missing = || Error::Internal(format!("the field `{name}` is absent or mistyped"));
        self.get(name).and_then(read).ok_or_else(missing)
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.read(name, |value| value.as_real().or(value.as_integer().map(f64::from)))
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.number(name)? as usize)
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.read(name, Robj::as_bool)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        self.read(name, Robj::as_str)
    }

    /// A double vector or matrix; `NULL` is empty.
    pub fn numbers(&self, name: &str) -> Result<&[f64]> {
        self.get(name).map_or(Ok(&[]), |_| self.read(name, Robj::as_real_slice))
    }

    pub fn list(&self, name: &str) -> Self {
        self.get(name).map_or(Self(Vec::new()), Self::new)
    }

    pub fn texts(&self, name: &str) -> Vec<String> {
        self.get(name).and_then(Robj::as_string_vector).unwrap_or_default()
    }

    pub fn named_numbers(&self, name: &str) -> Result<Vec<(String, f64)>> {
        let names = self.get(name).and_then(Robj::names).into_iter().flatten();
        Ok(names.map(String::from).zip(self.numbers(name)?.iter().copied()).collect())
    }
}
