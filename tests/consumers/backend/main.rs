//! Says which kernels a build uses.

fn main() {
    println!("{}", permrank::backend());
}
