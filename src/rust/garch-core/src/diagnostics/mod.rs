//! Tests of a series or of standardised residuals.
