//! Sets of Unicode code points.

const LAST: u32 = char::MAX as u32;

/// Inclusive ranges: sorted, and neither overlapping nor adjacent.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let clamped = ranges.into_iter().map(|(low, high)| (low, high.min(LAST)));
        let mut sorted: Vec<_> = clamped.filter(|(low, high)| low <= high).collect();
        sorted.sort_unstable();
        sorted.dedup_by(|next, last| {
            let joins = next.0 <= last.1 + 1;
            if joins {
                last.1 = last.1.max(next.1);
            }
            joins
        });
        Self(sorted)
    }

    pub fn of(characters: impl IntoIterator<Item = char>) -> Self {
        Self::new(characters.into_iter().map(|c| (c as u32, c as u32)))
    }

    pub fn any() -> Self {
        Self(vec![(0, LAST)])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|(low, high)| (high - low + 1) as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high).filter_map(char::from_u32)
    }

    /// The member, if there is exactly one.
    pub fn single(&self) -> Option<char> {
        (self.len() == 1).then(|| self.chars().next()).flatten()
    }

    /// The member that reads best in an example.
    pub fn sample(&self) -> Option<char> {
        let readable = ('a'..='z').chain('1'..='9').chain('!'..='~');
        readable.into_iter().find(|&c| self.contains(c)).or_else(|| self.chars().next())
    }

    pub fn contains(&self, c: char) -> bool {
        self.contains_code(c.into())
    }

    pub fn contains_code(&self, code: u32) -> bool {
        let after = self.0.partition_point(|&(low, _)| low <= code);
        after > 0 && code <= self.0[after - 1].1
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut from = 0;
        for &(low, high) in &self.0 {
            if low > from {
                gaps.push((from, low - 1));
            }
            from = high + 1;
        }
        gaps.push((from, LAST));
        Self::new(gaps)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_and_subtract() {
        let set = CharSet::new([(5, 9), (1, 4), (20, 30), (8, 2)]);
        assert_eq!(set.ranges(), [(1, 9), (20, 30)]);
        assert_eq!(set.minus(&CharSet::new([(3, 25)])).ranges(), [(1, 2), (26, 30)]);
        assert!(CharSet::any().complement().is_empty());
    }
}
