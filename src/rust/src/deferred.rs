//! R vectors that are worked out from others when they are first read. R takes them for plain
//! doubles, and saves them as such.
//!
//! R's two data of such a vector are its recipe, a list of its length, the name of an operation and
//! the operands; and its values, once they are known.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{null, null_mut};
use std::slice;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use extendr_api::prelude::*;
use extendr_ffi as r;
use garch_core::fit::scores;
use garch_core::{Error, Result};

use crate::convert::{Fields, doubles, guard};
use crate::model::{read_data, read_model};

static CLASS: AtomicPtr<r::SEXPREC> = AtomicPtr::new(null_mut());

fn deferred(length: usize, operation: &str, operands: &[&Robj]) -> Robj {
    if length == 0 {
        return Robj::from(&[0.0; 0][..]);
    }
    let mut recipe = vec![(length as f64).into(), operation.into()];
    recipe.extend(operands.iter().copied().cloned());
    let (recipe, ptr): (List, _) = (List::from_values::<Vec<Robj>>(recipe), CLASS.load(Relaxed));
    // SAFETY: this is R's thread, and the class was registered when the library was loaded.
    unsafe {
        Robj::from_sexp(r::R_new_altrep(r::R_altrep_class_t { ptr }, recipe.get(), r::R_NilValue))
    }
}

/// The scores of a fit, from R's descriptions of its model and data.
pub fn deferred_scores(length: usize, model: &Robj, data: &Robj, coefficients: &Robj) -> Robj {
    deferred(length, "scores", &[model, data, coefficients])
}

fn work_out(recipe: &[Robj]) -> Result<Vec<f64>> {
    let pairwise = |operation: fn(f64, f64) -> f64| {
        let pairs = doubles(&recipe[2])?.iter().zip(doubles(&recipe[3])?);
        Ok(pairs.map(|(&x, &y)| operation(x, y)).collect())
    };
    match recipe[1].as_str() {
        Some("*") => pairwise(|x, y| x * y),
        Some("/") => pairwise(|x, y| x / y),
        Some("-") => pairwise(|x, y| x - y),
        Some("negate") => {
            let (x, rows) = (doubles(&recipe[2])?, recipe[2].nrows());
            let column = |&j: &f64| &x[(j as usize - 1) * rows..][..rows];
            Ok(doubles(&recipe[3])?.iter().flat_map(column).map(|x| -x).collect())
        }
        Some("scores") => {
            let fields = Fields::new(&recipe[3]);
            scores(&read_model(&recipe[2])?, doubles(&recipe[4])?, &read_data(&fields)?)
        }
        _ => Err(Error::Internal("an unknown operation was deferred".into())),
    }
}

unsafe extern "C" fn length(vector: r::SEXP) -> r::R_xlen_t {
    unsafe { *r::REAL(r::VECTOR_ELT(r::R_altrep_data1(vector), 0)) as r::R_xlen_t }
}

unsafe extern "C" fn known_values(vector: r::SEXP) -> *const c_void {
    unsafe {
        let values = r::R_altrep_data2(vector);
        if values == r::R_NilValue { null() } else { r::REAL(values).cast() }
    }
}

unsafe extern "C" fn values(vector: r::SEXP, _: r::Rboolean) -> *mut c_void {
    // SAFETY: the result is protected until the vector holds it. Should R lack the memory for it, it
    // jumps out before there is anything to drop.
    unsafe {
        if known_values(vector).is_null() {
            let result = r::Rf_protect(r::Rf_allocVector(r::SEXPTYPE::REALSXP, length(vector)));
            let out = slice::from_raw_parts_mut(r::REAL(result), length(vector) as usize);
            out.fill(f64::na());
            // Neither an error nor a panic can be handed to R here, so either leaves NA.
            _ = catch_unwind(AssertUnwindSafe(|| {
                let recipe = List::try_from(Robj::from_sexp(r::R_altrep_data1(vector))).ok()?;
                out.copy_from_slice(&work_out(&Vec::from_iter(recipe.values())).ok()?);
                Some(())
            }));
            r::R_set_altrep_data2(vector, result);
            r::Rf_unprotect(1);
        }
        known_values(vector).cast_mut()
    }
}

/// # Safety
///
/// R must be loading the library that `dll` describes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rustgarch_register_deferred(dll: *mut r::DllInfo) {
    unsafe {
        let class = r::R_make_altreal_class(c"deferred".as_ptr(), c"rustgarch".as_ptr(), dll);
        r::R_set_altrep_Length_method(class, Some(length));
        r::R_set_altvec_Dataptr_method(class, Some(values));
        r::R_set_altvec_Dataptr_or_null_method(class, Some(known_values));
        CLASS.store(class.ptr, Relaxed);
    }
}

#[extendr]
fn rs_deferred(operation: &str, x: Robj, y: Robj) -> Robj {
    guard(|| {
        let length = if operation == "negate" { x.nrows() * y.len() } else { x.len() };
        if !(x.is_real() && y.is_real() && (operation == "negate" || y.len() == length)) {
            return Err(Error::Internal(format!("the operands do not suit `{operation}`")));
        }
        Ok(deferred(length, operation, &[&x, &y]))
    })
}

extendr_module! {
    mod deferred;
    fn rs_deferred;
}
