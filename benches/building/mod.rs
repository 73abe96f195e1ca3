//! What the library costs to build.

mod library;
mod macros;

use crate::is_wanted;

pub fn section() -> String {
    let tables = [library::costs(), is_wanted("macros").then(macros::costs)];
    tables.into_iter().flatten().collect::<Vec<_>>().join("\n")
}
