//! The R bindings: conversions between R's values and garch-core's, and nothing else.

#[cfg(target_os = "linux")]
mod allocator;
mod backtests;
mod console;
mod convert;
mod deferred;
mod fit;
mod fit_many;
mod latent;
mod laws;
mod model;
mod multivariate;
mod process;
mod roll;
mod statistics;

use extendr_api::prelude::*;

extendr_module! {
    mod rustgarch;
    use console;
    use deferred;
    use fit;
    use fit_many;
    use laws;
    use model;
    use process;
    use roll;
    use statistics;
    use backtests;
    use latent;
    use multivariate;
}
