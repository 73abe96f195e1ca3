//! The numbering, which the build script and the program share.

permrank::subset_table!(pub struct Hands, n = 52, k = 5);
