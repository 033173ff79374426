//! Bindings for the statistics.

use extendr_api::prelude::*;

extendr_module! {
    mod statistics;
}
