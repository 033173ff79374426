//! Tests and losses of risk forecasts.
