//! Shortest paths among a few vertices.

/// In floats, to guide the search.
#[derive(Clone, Debug)]
pub(super) struct Distances {
    count: usize,
    table: Vec<f64>,
}

impl Distances {
    pub(super) fn from_fn(count: usize, distance: impl Fn(usize, usize) -> f64) -> Self {
        Self { count, table: (0..count * count).map(|i| distance(i / count, i % count)).collect() }
    }

    pub(super) fn of(count: usize, ends: &[[usize; 2]], lengths: &[f64]) -> Self {
        let mut table = vec![f64::INFINITY; count * count];
        (0..count).for_each(|v| table[v * count + v] = 0.0);
        for (&[u, v], length) in ends.iter().zip(lengths) {
            table[u * count + v] = length.max(0.0);
            table[v * count + u] = length.max(0.0);
        }
        close(&mut table, count);
        Self { count, table }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn from(&self, u: usize) -> &[f64] {
        &self.table[u * self.count..][..self.count]
    }

    pub(super) fn between(&self, u: usize, v: usize) -> f64 {
        self.table[u * self.count + v]
    }
}

/// Floyd and Warshall's method, on a symmetric table with this many rows.
pub(super) fn close<T>(table: &mut [T], count: usize)
where
    T: Copy + PartialOrd + std::ops::Add<Output = T>,
{
    let mut through = Vec::with_capacity(count);
    for k in 0..count {
        through.clear();
        through.extend_from_slice(&table[k * count..][..count]);
        for (row, &first) in table.chunks_exact_mut(count).zip(&through) {
            for (entry, &second) in row.iter_mut().zip(&through) {
                *entry = if first + second < *entry { first + second } else { *entry };
            }
        }
    }
}
