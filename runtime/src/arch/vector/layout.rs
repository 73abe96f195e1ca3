//! Where the rank kernel puts each item, and what its digit weighs. Worked out at compile time.
//!
//! A digit is a value less the smaller values before it, and in a whole permutation also the number
//! of smaller values after it. So the front half needs only the front half, and the back half only
//! the back half. With the back half reversed, one shift and one compare serve both: 16 items take
//! 7 compares, not 15.

/// A byte that holds no item.
pub(super) const UNUSED: u8 = 0x80;

/// Two lanes' worth of constants; shapes up to 16 items use the first.
pub(super) struct Layout {
    /// Whether there is a kernel for the shape. If not, the rest is meaningless.
    pub(super) exists: bool,
    /// Whether the items are split into a front half and a reversed back half.
    pub(super) halved: bool,
    /// The bytes set aside for a half, or for all items if they are not halved.
    pub(super) width: usize,
    /// The bytes set aside for one object: 8, 16 or 32. With 8, a lane has the constants twice.
    pub(super) slot: usize,
    pub(super) compares: usize,
    /// The position of the item in each byte.
    pub(super) source: [[u8; 16]; 2],
    /// 0x7F in the back half, which turns "greater" into "smaller" there.
    pub(super) flip: [[u8; 16]; 2],
    /// All ones in the front half.
    pub(super) front: [[u8; 16]; 2],
    /// The position in the front half, else 0.
    pub(super) offset: [[u8; 16]; 2],
    /// The weights of each round of folding, relative to the lighter of each pair.
    pub(super) byte_weights: [[u8; 16]; 2],
    pub(super) word_weights: [[u16; 8]; 2],
    pub(super) dword_weights: [[u32; 4]; 2],
    pub(super) qword_weights: [u128; 4],
    /// Whether the digits of each 8 bytes fold to less than 2^32.
    pub(super) qword_is_small: [bool; 4],
}

impl Layout {
    #[inline]
    pub(super) const fn new(n: usize, k: usize) -> Self {
        let halved = n == k;
        let exists = if halved { 5 <= n && n <= 32 } else { 4 <= k && k <= 16 && n <= 127 };
        let (n, k) = if exists { (n, k) } else { (0, 0) };
        let front_len = if halved { n.div_ceil(2) } else { k };
        let width = match front_len {
            ..=4 if halved => 4,
            ..=8 => 8,
            _ => 16,
        };
        let slot = if halved { 2 * width } else { width };

        let mut source = [UNUSED; 32];
        let mut flip = [0; 32];
        let mut front = [0; 32];
        let mut offset = [0; 32];
        let mut weights = [0; 32];
        let mut largest = [0u128; 4];
        let mut position = k;
        let mut weight = 1;
        while position > 0 {
            position -= 1;
            let mut byte = if position < front_len { position } else { width + n - 1 - position };
            while byte < if slot == 8 { 16 } else { slot } {
                source[byte] = position as u8;
                weights[byte] = weight;
                largest[byte / 8] += (n - position - 1) as u128 * weight;
                if position < front_len {
                    front[byte] = 0xFF;
                    offset[byte] = position as u8;
                } else {
                    flip[byte] = 0x7F;
                }
                byte += slot;
            }
            weight *= (n - position) as u128;
        }

        let (by_byte, words) = fold(weights);
        let (by_word, dwords) = fold(words);
        let (by_dword, qwords) = fold(dwords);
        let mut layout = Self {
            exists,
            halved,
            width,
            slot,
            compares: front_len.saturating_sub(1),
            source: lanes(source),
            flip: lanes(flip),
            front: lanes(front),
            offset: lanes(offset),
            byte_weights: [[0; 16]; 2],
            word_weights: [[0; 8]; 2],
            dword_weights: [[0; 4]; 2],
            qword_weights: [0; 4],
            qword_is_small: [true; 4],
        };
        let mut i = 0;
        while i < 32 {
            layout.byte_weights[i / 16][i % 16] = by_byte[i] as u8;
            layout.word_weights[i / 16][i / 2 % 8] = by_word[i / 2] as u16;
            layout.dword_weights[i / 16][i / 4 % 4] = by_dword[i / 4] as u32;
            layout.qword_weights[i / 8] = qwords[i / 8];
            layout.qword_is_small[i / 8] =
                qwords[i / 8] == 0 || largest[i / 8] / qwords[i / 8] < 1 << 32;
            i += 1;
        }
        layout
    }
}

/// Splits each pair of weights into a common factor, the lighter of the two, and what is left.
#[inline]
const fn fold(weights: [u128; 32]) -> ([u128; 32], [u128; 32]) {
    let mut relative = [0; 32];
    let mut common = [0; 32];
    let mut pair = 0;
    while pair < 16 {
        let a = weights[2 * pair];
        let b = weights[2 * pair + 1];
        let lighter = if b == 0 || (a != 0 && a < b) { a } else { b };
        if let (Some(a), Some(b)) = (a.checked_div(lighter), b.checked_div(lighter)) {
            relative[2 * pair] = a;
            relative[2 * pair + 1] = b;
            common[pair] = lighter;
        }
        pair += 1;
    }
    (relative, common)
}

#[inline]
const fn lanes(bytes: [u8; 32]) -> [[u8; 16]; 2] {
    let (lanes, _) = bytes.as_chunks();
    [lanes[0], lanes[1]]
}

/// The layout for k of n, evaluated once.
pub(super) struct Shape<const N: usize, const K: usize>;

impl<const N: usize, const K: usize> Shape<N, K> {
    pub(super) const LAYOUT: &'static Layout = &Layout::new(N, K);
}
