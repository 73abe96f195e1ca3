//! The numberings, which the build script and the program share.

permrank::subset_table!(pub struct Hands, n = 52, k = 5);

#[derive(permrank::Rank, Clone)]
pub struct Stack(#[rank(perm)] pub [u8; 10]);

pub const SORTED: Stack = Stack([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
