//! Whether a table that was made on classes can stand beside other tables.

use super::claim::Claim;
use crate::base::error::Cause;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::any_drives;
use crate::tabulated::renumbering::Renumbering;
use alloc::vec::Vec;
use permrank_runtime::Error;

/// Refuses a table made on classes, if a symmetry turns one of its moves into another that differs in some other
/// part. The members of a class would then have different neighbours.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_alike_for_members(tables: &[MoveTable]) -> Result<(), Error> {
    for (table, on_classes) in
        tables.iter().enumerate().filter(|(_, on_classes)| !on_classes.renumberings.is_empty())
    {
        if any_drives(tables) {
            return Err(Cause::DrivingBesideClasses { table }.into());
        }

        let others: Vec<&MoveTable> = tables[..table].iter().chain(&tables[table + 1..]).collect();
        // Past its ranks, a part has a case for each way in which its own members differ.
        let lens: Vec<usize> =
            others.iter().map(|other| other.count + other.renumberings.len()).collect();
        let target = |part: usize, case: usize, index: usize| {
            let other = others[part];
            match case.checked_sub(other.count) {
                None => other.entry(case, index),
                Some(way) => other.renumberings[way].moves[1].contains(&index).then_some(0),
            }
        };

        for renumbering in on_classes.renumberings.iter() {
            for (index, twins) in renumbering.changes() {
                let claim = Claim {
                    lens: &lens,
                    options: twins.len(),
                    likely: None,
                    applies: &|part, case| target(part, case, index).is_some(),
                    serves: &|part, case, twin| {
                        target(part, case, twins[twin]) == target(part, case, index)
                    },
                };
                if claim.counterexample().is_some() {
                    let Renumbering { symmetry, rank, .. } = *renumbering;
                    return Err(Cause::PartsTellMovesApart { table, symmetry, index, rank }.into());
                }
            }
        }
    }
    Ok(())
}
