//! The description of one coefficient.

/// A coefficient of a mean equation, a variance equation or a law. Figures are for data of unit
/// variance.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    /// The range that estimation searches.
    pub lower: f64,
    pub upper: f64,
    pub start: f64,
    /// The value at which the model reduces to a simpler one.
    pub neutral: Option<f64>,
    /// Search over `1 / value`, in which the likelihood is nearer to a parabola.
    pub reciprocal: bool,
    /// Set by the other coefficients, as IGARCH's last beta is.
    pub implied: bool,
}

impl Parameter {
    pub fn new(name: impl Into<String>, lower: f64, upper: f64, start: f64) -> Self {
        let name = name.into();
        Self { name, lower, upper, start, neutral: None, reciprocal: false, implied: false }
    }

    pub fn unbounded(name: impl Into<String>) -> Self {
        Self::new(name, f64::NEG_INFINITY, f64::INFINITY, 0.0)
    }

    pub fn neutral_at(self, value: f64) -> Self {
        Self { neutral: Some(value), ..self }
    }

    pub fn searched_as_reciprocal(self) -> Self {
        Self { reciprocal: true, ..self }
    }
}
