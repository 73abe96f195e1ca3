use permrank::permutation;

#[permutation(order = )] //~
struct Hand([u8; 4]);

#[permutation(k = 2)] //~
struct Partial([u8; 4]);

#[permutation]
struct Named {
    //~
    items: [u8; 4],
}

#[permutation]
struct Open(pub [u8; 4]); //~

#[permutation]
struct Signed([i8; 4]); //~

#[permutation]
struct Long([u8; 35]); //~

#[permutation]
struct Generic<T>([T; 4]); //~

#[permutation]
#[derive(Default)] //~
struct Zeros([u8; 4]);

#[permutation]
struct Forged([u8; 2]);

fn main() {
    let _ = Hand::IDENTITY.inverse();
    let _ = Forged([0, 0]); //~
}
