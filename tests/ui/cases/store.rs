permrank::perm_table!(n = 3);

fn main() {
    let _ = permrank::Table::new(Perm3, 0usize).save("table"); //~
}
