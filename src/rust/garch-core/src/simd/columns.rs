//! Arithmetic on whole columns, for use inside [`super::vectorised`].

/// Partial sums kept apart, which hides the latency of addition.
const LANES: usize = 16;

/// Whole groups of `N`, and what is left over: `as_chunks`, which Rust 1.85 lacks.
#[inline(always)]
pub fn chunks<const N: usize>(x: &[f64]) -> (&[[f64; N]], &[f64]) {
    pulp::as_arrays(x)
}

#[inline(always)]
pub fn chunks_mut<const N: usize>(x: &mut [f64]) -> (&mut [[f64; N]], &mut [f64]) {
    pulp::as_arrays_mut(x)
}

#[inline(always)]
fn total(mut partial: [f64; LANES]) -> f64 {
    for width in [8, 4, 2, 1] {
        for i in 0..width {
            partial[i] += partial[i + width];
        }
    }
    partial[0]
}

#[inline(always)]
pub fn sum(x: &[f64]) -> f64 {
    let (chunks, rest) = chunks::<LANES>(x);
    let mut partial = [0.0; LANES];
    for chunk in chunks {
        for i in 0..LANES {
            partial[i] += chunk[i];
        }
    }
    total(std::hint::black_box(partial)) + rest.iter().sum::<f64>()
}

/// The least and the greatest value, passing over NaN.
#[inline(always)]
pub fn extremes(x: &[f64]) -> [f64; 2] {
    let (chunks, rest) = chunks::<LANES>(x);
    let (mut least, mut most) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    for chunk in chunks {
        for i in 0..LANES {
            least[i] = if chunk[i] < least[i] { chunk[i] } else { least[i] };
            most[i] = if chunk[i] > most[i] { chunk[i] } else { most[i] };
        }
    }
    let [least, most] = std::hint::black_box([least, most]);
    [
        least.iter().chain(rest).copied().fold(f64::INFINITY, f64::min),
        most.iter().chain(rest).copied().fold(f64::NEG_INFINITY, f64::max),
    ]
}

/// The inner product over the length of `x`.
#[inline(always)]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let (x_chunks, x_rest) = chunks::<LANES>(x);
    let (y_chunks, y_rest) = chunks::<LANES>(&y[..x.len()]);
    let mut partial = [0.0; LANES];
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        for i in 0..LANES {
            partial[i] += x[i] * y[i];
        }
    }
    // Without the barrier, the compiler narrows the loop above to suit the final sum.
    total(std::hint::black_box(partial))
        + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

/// `out += factor * x`
#[inline(always)]
pub fn add_scaled(out: &mut [f64], factor: f64, x: &[f64]) {
    for (out, x) in out.iter_mut().zip(x) {
        *out += factor * x;
    }
}

/// `out += x * y`
#[inline(always)]
pub fn add_product(out: &mut [f64], x: &[f64], y: &[f64]) {
    for ((out, x), y) in out.iter_mut().zip(x).zip(y) {
        *out += x * y;
    }
}

/// `x * y` over the length of `x`, written to the start of `out`.
#[inline(always)]
pub fn multiply<'a>(out: &'a mut [f64], x: &[f64], y: &[f64]) -> &'a mut [f64] {
    let out = &mut out[..x.len()];
    for ((out, x), y) in out.iter_mut().zip(x).zip(y) {
        *out = x * y;
    }
    out
}
