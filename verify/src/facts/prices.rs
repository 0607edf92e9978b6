//! What one agent would pay for each edge, and lower bounds on what any agent pays to the root.

use std::collections::VecDeque;

use super::arithmetic::{Arithmetic, Estimate, Part};
use super::revealed::{ROOT, Revealed};

/// The edges in use, as one agent sees them. It would pay for any other edge alone.
pub(crate) trait Prices {
    /// Visits each edge in use that the agent may take from `x`, with its other end.
    fn each_used(&self, x: usize, visit: impl FnMut(usize, Part));

    /// The edge between `x` and `y`, if it is in use.
    fn used(&self, x: usize, y: usize) -> Option<Part>;

    /// What the agent would pay along a path.
    fn along(&self, path: &[usize], revealed: &Revealed) -> Vec<Part> {
        let price = |&[x, y]: &[usize; 2]| {
            self.used(x, y).unwrap_or_else(|| Part::alone(revealed.distance(x, y)))
        };
        path.array_windows().map(price).collect()
    }
}

/// For each vertex on an edge in use, no more than any agent pays from there to the root. They only
/// make searches quicker. The default knows none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Floors(Vec<f64>);

impl Floors {
    /// Lowers the floors until no edge can lower one more. Rounding is monotone, so each is then at most
    /// the rounded sum along its truly cheapest path. No agent pays less for an edge than a newcomer.
    pub(crate) fn learn(&mut self, newcomer: &impl Prices, revealed: &mut Revealed) {
        let floors = &mut self.0;
        floors.clear();
        floors.resize(revealed.len(), f64::INFINITY);
        floors[ROOT] = 0.0;
        let mut lowered = VecDeque::with_capacity(floors.len());
        lowered.push_back(ROOT);
        while !lowered.is_empty() {
            while let Some(x) = lowered.pop_front() {
                newcomer.each_used(x, |y, part| {
                    let through = floors[x] + Estimate::of(part).value;
                    if through < floors[y] {
                        floors[y] = through;
                        lowered.push_back(y);
                    }
                });
            }
            for x in 0..floors.len() {
                let floor = Estimate { value: floors[x], terms: 1.0 };
                if floor.value.is_finite() {
                    let bound = Arithmetic::Filtered.room_after(floor, Estimate::default());
                    revealed.each_near(x, bound, |near| {
                        floors[x] = floors[x].min(floors[near.vertex] + near.distance as f64);
                    });
                    if floors[x] < floor.value {
                        lowered.push_back(x);
                    }
                }
            }
        }
    }

    pub(crate) fn forget(&mut self) {
        self.0.clear();
    }

    /// The floor of `y`. It is infinite off the edges in use, where by the triangle inequality no best
    /// response passes.
    #[inline]
    pub(crate) fn of(&self, y: usize) -> Estimate {
        if self.0.is_empty() {
            return Estimate::default();
        }
        let value = self.0.get(y).copied().unwrap_or(f64::INFINITY);
        Estimate { value, terms: self.0.len() as f64 }
    }
}
