//! The log density of a residual given the state, `ln f(e / s) - ln s`, for any link and law.

use std::cell::RefCell;

use crate::autodiff::{BLOCK, Block, Kernel, Pattern, second_slot, slot_count};
use crate::distribution::Law;
use crate::simd::{add_product, add_scaled, multiply, vectorised};
use crate::variance::{Link, LinkKernels};

/// A kernel of the residual, the state, the link's parameters and the law's. Chaining the two here
/// spares compiling every law for every link, and the graph a node for `z`.
pub(super) struct Observation {
    link: LinkKernels,
    link_parameters: usize,
    density: &'static dyn Kernel,
}

/// Room for a link's kernel of three arguments and a law's of four.
struct Scratch {
    z: [Block; slot_count(3)],
    jacobian: [Block; slot_count(3)],
    density: [Block; slot_count(4)],
    product: Block,
}

thread_local! {
    static SCRATCH: RefCell<Box<Scratch>> = RefCell::new(Box::new(Scratch {
        z: [Block::ZERO; slot_count(3)],
        jacobian: [Block::ZERO; slot_count(3)],
        density: [Block::ZERO; slot_count(4)],
        product: Block::ZERO,
    }));
}

impl Observation {
    /// This, or a single formula where the law has one for the link.
    pub fn fastest<'a>(&'a self, link: &Link, law: &dyn Law) -> &'a dyn Kernel {
        match (link, law.scaled_densities()) {
            (Link::Variance, Some(densities)) => densities.by_variance,
            (Link::LogVariance, Some(densities)) => densities.by_log_variance,
            (Link::Power(_), Some(densities)) => densities.by_power,
            _ => self,
        }
    }

    pub fn new(link: &Link, law: &'static dyn Law, rounded: bool) -> Self {
        Self {
            link: link.kernels(),
            link_parameters: link.parameters().len(),
            density: if rounded { law.rounded_log_density() } else { law.log_density() },
        }
    }
}

/// The blocks that a kernel wrote, over the periods in use.
#[derive(Clone, Copy)]
struct Written<'a> {
    blocks: &'a [Block],
    pattern: Pattern,
    length: usize,
}

impl<'a> Written<'a> {
    #[inline(always)]
    fn get(self, slot: usize) -> Option<&'a [f64]> {
        (self.pattern >> slot & 1 == 1).then(|| &self.blocks[slot].0[..self.length])
    }
}

/// Output blocks, each a sum of terms.
struct Output<'a> {
    blocks: &'a mut [Block],
    pattern: Pattern,
}

impl Output<'_> {
    #[inline(always)]
    fn is_new(&mut self, slot: usize) -> bool {
        let new = self.pattern >> slot & 1 == 0;
        self.pattern |= 1 << slot;
        new
    }

    #[inline(always)]
    fn add(&mut self, slot: usize, term: Option<&[f64]>) {
        let Some(term) = term else { return };
        if self.is_new(slot) {
            self.blocks[slot].0[..term.len()].copy_from_slice(term);
        } else {
            add_scaled(&mut self.blocks[slot].0, 1.0, term);
        }
    }

    #[inline(always)]
    fn add_product(&mut self, slot: usize, x: Option<&[f64]>, y: Option<&[f64]>) {
        let (Some(x), Some(y)) = (x, y) else { return };
        if self.is_new(slot) {
            multiply(&mut self.blocks[slot].0, x, y);
        } else {
            add_product(&mut self.blocks[slot].0, x, y);
        }
    }
}

impl Kernel for Observation {
    fn value(&self, series: &[f64], parameters: &[f64]) -> f64 {
        let (link, law) = parameters.split_at(self.link_parameters);
        let z = self.link.standardise.value(series, link);
        self.density.value(&[z], law) + self.link.log_jacobian.value(series, link)
    }

    fn values(&self, series: &[&[f64]], parameters: &[f64], out: &mut [f64]) {
        let (link, law) = parameters.split_at(self.link_parameters);
        SCRATCH.with_borrow_mut(|scratch| {
            for (out, start) in out.chunks_mut(BLOCK).zip((0..).step_by(BLOCK)) {
                let series = [&series[0][start..], &series[1][start..]];
                let column = &mut scratch.product.0[..out.len()];
                self.link.standardise.values(&series, link, column);
                self.density.values(&[column], law, out);
                self.link.log_jacobian.values(&series, link, column);
                add_scaled(out, 1.0, column);
            }
        });
    }

    fn derivatives(&self, series: &[&[f64]], parameters: &[f64], out: &mut [Block]) -> Pattern {
        let (link, law) = parameters.split_at(self.link_parameters);
        let length = series[0].len();
        SCRATCH.with_borrow_mut(|scratch| {
            let Scratch { z, jacobian, density, product } = &mut **scratch;
            let pattern = self.link.standardise.derivatives(series, link, z);
            let z = Written { blocks: z, pattern, length };
            let pattern = self.link.log_jacobian.derivatives(series, link, jacobian);
            let jacobian = Written { blocks: jacobian, pattern, length };
            let pattern = self.density.derivatives(&[&z.blocks[0].0[..length]], law, density);
            let density = Written { blocks: density, pattern, length };
            let mut out = Output { blocks: out, pattern: 0 };
            vectorised(
                #[inline(always)]
                || chain([z, jacobian, density], [2 + link.len(), law.len()], product, &mut out),
            );
            out.pattern
        })
    }
}

/// The chain rule for `density(z(a), b) + jacobian(a)`, with `inner` arguments `a` and `own` ones `b`.
#[inline(always)]
fn chain(
    [z, jacobian, density]: [Written; 3],
    [inner, own]: [usize; 2],
    product: &mut Block,
    out: &mut Output,
) {
    let (arity, outer) = (inner + own, 1 + own);
    out.add(0, density.get(0));
    out.add(0, jacobian.get(0));
    for i in 0..inner {
        out.add_product(1 + i, density.get(1), z.get(1 + i));
        out.add(1 + i, jacobian.get(1 + i));
        let curved = match (density.get(second_slot(outer, 0, 0)), z.get(1 + i)) {
            (Some(curvature), Some(slope)) => Some(&*multiply(&mut product.0, curvature, slope)),
            _ => None,
        };
        for j in 0..=i {
            let (slot, inner_slot) = (second_slot(arity, i, j), second_slot(inner, i, j));
            out.add_product(slot, curved, z.get(1 + j));
            out.add_product(slot, density.get(1), z.get(inner_slot));
            out.add(slot, jacobian.get(inner_slot));
        }
    }
    for i in 0..own {
        out.add(1 + inner + i, density.get(2 + i));
        for j in 0..inner {
            out.add_product(
                second_slot(arity, inner + i, j),
                density.get(second_slot(outer, 1 + i, 0)),
                z.get(1 + j),
            );
        }
        for j in 0..=i {
            out.add(
                second_slot(arity, inner + i, inner + j),
                density.get(second_slot(outer, 1 + i, 1 + j)),
            );
        }
    }
}
