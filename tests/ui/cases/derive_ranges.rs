use permrank::Rank;

const HALF: f64 = 0.5;

#[derive(Rank)]
struct Floats(#[rank(range = 0.5..=2.5)] u8); //~

#[derive(Rank)]
struct FloatConstant(#[rank(range = HALF..3)] u8); //~

#[derive(Rank)]
struct Wrapped(#[rank(range = u128::MAX - 2..=u128::MAX)] i8); //~

#[derive(Rank)]
struct TooWide(#[rank(range = 0..5 << 30)] u32); //~

#[derive(Rank)]
struct Backward(#[rank(range = 1 + 1..1 + 1)] u32); //~

permrank::perm_table!(struct Narrow, n = 300u8); //~
permrank::perm_table!(struct Fraction, n = 8f32); //~

fn main() {}
