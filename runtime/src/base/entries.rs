//! Tables of numbers as little-endian bytes, which is how macros emit them.

/// The bytes per entry of a table of ranks.
#[inline(always)]
pub(crate) const fn width_for(count: u128) -> usize {
    if count <= u32::MAX as u128 {
        4
    } else if count <= u64::MAX as u128 {
        8
    } else {
        16
    }
}

#[inline(always)]
pub(crate) const fn read(table: &[u8], width: usize, index: usize) -> u128 {
    match width {
        1 => table[index] as u128,
        2 => u16::from_le_bytes(table.as_chunks().0[index]) as u128,
        4 => u32::from_le_bytes(table.as_chunks().0[index]) as u128,
        8 => u64::from_le_bytes(table.as_chunks().0[index]) as u128,
        _ => u128::from_le_bytes(table.as_chunks().0[index]),
    }
}

/// Drops the bits that an entry would, which also lets the compiler use narrow arithmetic.
#[inline(always)]
pub(crate) const fn truncate(value: u128, width: usize) -> u128 {
    match width {
        4 => value as u32 as u128,
        8 => value as u64 as u128,
        _ => value,
    }
}

#[cfg(feature = "expansion")]
pub(crate) fn push(table: &mut alloc::vec::Vec<u8>, width: usize, value: u128) {
    table.extend_from_slice(&value.to_le_bytes()[..width]);
}

#[inline]
pub(crate) const fn write(table: &mut [u8], width: usize, index: usize, value: u128) {
    match width {
        4 => table.as_chunks_mut().0[index] = (value as u32).to_le_bytes(),
        8 => table.as_chunks_mut().0[index] = (value as u64).to_le_bytes(),
        _ => table.as_chunks_mut().0[index] = value.to_le_bytes(),
    }
}
