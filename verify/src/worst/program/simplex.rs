//! A dense dual simplex method, for a few dozen variables and rows that arrive as they are found.
//!
//! Its value only falls as rows are met, so most programs are given up after a few steps. A general solver
//! would solve each to the end. It is all floats, and only guides the search.

/// A row is met if it is short by no more than this.
pub(super) const TOLERANCE: f64 = 1e-11;
/// A smaller pivot would be mostly rounding error.
const LEAST_PIVOT: f64 = 1e-8;
/// Each variable's weight is lowered by a different amount of about this size, so that steps do not tie
/// and cycle.
const TIE_BREAK: f64 = 1e-9;
const STEPS_FOR_EACH_VARIABLE: usize = 40;

/// A variable, and its factor in a row.
pub(super) type Term = (usize, f64);

/// Maximises a weighted sum of variables between 0 and 1, subject to rows `sum of terms >= least`.
#[derive(Clone, Debug)]
pub(super) struct Simplex {
    terms: Vec<Term>,
    rows: Vec<Row>,
    point: Vec<f64>,
    value: f64,
    /// The rows that hold with equality at `point`, one for each variable.
    tight: Vec<usize>,
    /// For each tight row, the direction that loosens it by 1 and keeps the others tight. Entry
    /// `variable * size + row`.
    directions: Vec<f64>,
    /// What a step in each of those directions loses. None is negative, so `value` is an upper bound.
    losses: Vec<f64>,
    steps_left: usize,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    start: usize,
    end: usize,
    least: f64,
}

impl Simplex {
    /// The weights must not be negative. The bounds take the first `2 * weights.len()` rows.
    pub(super) fn new(weights: &[f64]) -> Self {
        let size = weights.len();
        let mut simplex = Self {
            terms: Vec::with_capacity(40 * size),
            rows: Vec::with_capacity(8 * size),
            point: vec![0.0; size],
            value: weights.iter().sum(),
            tight: vec![0; size],
            directions: vec![0.0; size * size],
            losses: vec![0.0; size],
            steps_left: STEPS_FOR_EACH_VARIABLE * size,
        };
        for (i, &weight) in weights.iter().enumerate() {
            let (floor, ceiling) = (simplex.add([(i, 1.0)], 0.0), simplex.add([(i, -1.0)], -1.0));
            let tie_break = TIE_BREAK * (1.0 + (i as f64).sqrt());
            let is_wanted = weight > 0.0;
            simplex.point[i] = if is_wanted { 1.0 } else { 0.0 };
            simplex.tight[i] = if is_wanted { ceiling } else { floor };
            simplex.directions[i * size + i] = if is_wanted { -1.0 } else { 1.0 };
            simplex.losses[i] = (weight - tie_break).abs();
        }
        simplex
    }

    /// Adds a row, and returns its number. A variable may stand in several terms.
    pub(super) fn add(&mut self, terms: impl IntoIterator<Item = Term>, least: f64) -> usize {
        let start = self.terms.len();
        self.terms.extend(terms.into_iter().filter(|&(_, factor)| factor != 0.0));
        self.rows.push(Row { start, end: self.terms.len(), least });
        self.rows.len() - 1
    }

    pub(super) fn point(&self) -> &[f64] {
        &self.point
    }

    /// The rows that hold the value down.
    pub(super) fn binding(&self) -> impl Iterator<Item = usize> + '_ {
        let rows = self.tight.iter().zip(&self.losses);
        rows.filter(|&(_, &loss)| loss > 1e-6).map(|(&row, _)| row)
    }

    /// The best value under the rows so far. It is `None` if that is below `wanted`, if the rows cannot
    /// be met, or if rounding errors keep the method from ending.
    pub(super) fn solve(&mut self, wanted: f64) -> Option<f64> {
        let mut effects = vec![0.0; self.point.len()];
        while self.value >= wanted {
            let Some((row, shortfall)) = self.most_broken() else { return Some(self.value) };
            self.steps_left = self.steps_left.checked_sub(1)?;
            self.measure_effects(row, &mut effects);
            let released = self.cheapest_direction(&effects)?;
            self.exchange(released, row, shortfall, &mut effects);
        }
        None
    }

    fn most_broken(&self) -> Option<(usize, f64)> {
        let (mut worst, mut most) = (None, TOLERANCE);
        for (i, row) in self.rows.iter().enumerate() {
            let terms = self.terms[row.start..row.end].iter();
            let shortfall =
                terms.fold(row.least, |rest, &(x, factor)| rest - factor * self.point[x]);
            if shortfall > most {
                (worst, most) = (Some(i), shortfall);
            }
        }
        Some((worst?, most))
    }

    /// What a step in each direction adds to a row.
    fn measure_effects(&self, row: usize, effects: &mut [f64]) {
        let (Row { start, end, .. }, size) = (self.rows[row], effects.len());
        effects.fill(0.0);
        for &(x, factor) in &self.terms[start..end] {
            for (effect, step) in effects.iter_mut().zip(&self.directions[x * size..][..size]) {
                *effect += factor * step;
            }
        }
    }

    /// The direction that mends a row at the least loss. Of nearly equal ones it takes the strongest.
    fn cheapest_direction(&self, effects: &[f64]) -> Option<usize> {
        let useful = (0..effects.len()).filter(|&j| effects[j] > LEAST_PIVOT);
        let prices = useful.map(|j| (j, (self.losses[j] + TOLERANCE) / effects[j]));
        prices.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(j, _)| j)
    }

    /// Steps in one direction until `row` is met, which then is tight in place of that direction's row.
    fn exchange(&mut self, released: usize, row: usize, shortfall: f64, effects: &mut [f64]) {
        let pivot = effects[released];
        // With this entry, the one update below also divides the released direction by the pivot.
        effects[released] = pivot - 1.0;
        let subtract = |entries: &mut [f64]| {
            let unit = entries[released] / pivot;
            if unit != 0.0 {
                entries
                    .iter_mut()
                    .zip(&*effects)
                    .for_each(|(entry, effect)| *entry -= unit * effect);
            }
            unit
        };
        for (x, entries) in
            self.point.iter_mut().zip(self.directions.chunks_exact_mut(effects.len()))
        {
            *x += shortfall * subtract(entries);
        }
        self.value -= shortfall * subtract(&mut self.losses);
        self.losses.iter_mut().for_each(|loss| *loss = loss.max(0.0));
        self.tight[released] = row;
    }
}

#[cfg(test)]
mod tests {
    use microlp::{ComparisonOp, OptimizationDirection, Problem};

    use super::*;
    use crate::sweep::Dice;

    type Rows = Vec<(Vec<Term>, f64)>;

    /// Rows like those of a plan: a few variables against one other, and a bound on the sum.
    fn random_rows(size: usize, dice: &mut Dice) -> Rows {
        let mut row = |_| {
            let mut variables: Vec<_> = (0..size).collect();
            dice.shuffle(&mut variables);
            let factors = [-1.0, 1.0, 0.5, dice.pick(&[1.0, 1.0 / 3.0, -0.5])];
            (variables.into_iter().zip(factors).collect(), dice.pick(&[0.0, 0.0, 0.002, -0.01]))
        };
        let sum = ((0..size / 2).map(|x| (x, -1.0)).collect(), -1.0);
        (0..4 * size).map(&mut row).chain([sum]).collect()
    }

    fn by_microlp(weights: &[f64], rows: &Rows) -> Option<f64> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let variables: Vec<_> =
            weights.iter().map(|&weight| problem.add_var(weight, (0.0, 1.0))).collect();
        for (terms, least) in rows {
            let terms = terms.iter().map(|&(x, factor)| (variables[x], factor));
            problem.add_constraint(terms, ComparisonOp::Ge, *least);
        }
        problem.solve().ok().map(|solution| solution.objective())
    }

    #[test]
    fn a_general_solver_finds_the_same_values() {
        let (mut dice, mut solved, mut refused) = (Dice::new(0, 0), 0, 0);
        for trial in 0..200 {
            let size = 5 + trial % 20;
            let weights: Vec<_> = (0..size).map(|_| dice.pick(&[0.0, 1.0])).collect();
            let mut rows = random_rows(size, &mut dice);
            rows.push((vec![(0, 1.0), (1, 1.0)], dice.pick(&[0.0, 0.0, 1.5])));
            let mut simplex = Simplex::new(&weights);
            rows.iter().for_each(|(terms, least)| _ = simplex.add(terms.clone(), *least));
            match (simplex.clone().solve(-1.0), by_microlp(&weights, &rows)) {
                (Some(own), Some(other)) => {
                    assert!((own - other).abs() < 1e-6, "{own} {other}");
                    assert_eq!(simplex.solve(other + 0.001), None);
                    solved += 1;
                }
                (None, None) => refused += 1,
                values => panic!("{values:?}"),
            }
        }
        assert!(solved > 50 && refused > 20, "{solved} {refused}");
    }
}
