//! The R bindings: conversions between R's values and garch-core's, and nothing else.

mod backtests;
mod convert;
mod laws;
mod statistics;

use extendr_api::prelude::*;

extendr_module! {
    mod rustgarch;
    use laws;
    use statistics;
    use backtests;
}
