//! What the library costs to build.

mod library;
mod macros;
mod rivals;

use crate::harness::{figure, table};
use crate::is_wanted;

pub fn section() -> String {
    let tables = [
        library::costs(),
        is_wanted("macros").then(macros::costs),
        is_wanted("rivals").then(rivals::costs),
    ];
    tables.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

pub fn for_the_page() -> String {
    let costs = [library::own_costs(), macros::usual_costs()].concat();
    table(
        &["build", "seconds"],
        costs.iter().map(|&(label, seconds)| vec![label.into(), figure(seconds)]),
    )
}
