//! Estimation, forecasting and simulation of univariate GARCH models.

pub mod autodiff;
pub mod backtest;
pub mod diagnostics;
pub mod distribution;
pub mod error;
pub mod parameter;
pub mod simd;

pub use error::{Error, Result};
