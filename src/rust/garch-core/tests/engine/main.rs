//! The engine as a whole, over every variance equation.

mod batches;
mod derivatives;
mod models;
mod properties;
