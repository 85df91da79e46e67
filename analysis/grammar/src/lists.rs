//! Many short lists in one allocation, as the edges of a graph need.

/// A list for each of a range of keys, all in one array.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lists<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// A counting sort, which keeps the order within each key.
    pub fn new(keys: usize, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut bounds = vec![0u32; keys + 2];
        entries.clone().for_each(|(key, _)| bounds[key as usize + 2] += 1);
        for key in 2..bounds.len() {
            bounds[key] += bounds[key - 1];
        }
        let mut items = vec![T::default(); bounds[keys + 1] as usize];
        entries.for_each(|(key, item)| {
            let next = &mut bounds[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { bounds, items }
    }

    pub fn of(&self, key: usize) -> &[T] {
        &self.items[self.bounds[key] as usize..self.bounds[key + 1] as usize]
    }
}
