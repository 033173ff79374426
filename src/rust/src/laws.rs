//! Bindings for the laws.

use extendr_api::prelude::*;

extendr_module! {
    mod laws;
}
