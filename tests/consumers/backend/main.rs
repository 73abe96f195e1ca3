//! Says which kernels a build without the feature `std` uses.

fn main() {
    println!("{}", permrank::backend());
}
