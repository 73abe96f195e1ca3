//! The names of the permutation orders.

use super::framework::Framework;
use crate::base::names::named_orders;
use crate::base::radix::Radices;
use crate::families::permutation::Parity;
#[cfg(feature = "rankers")]
use crate::ranker::cell_list::{CellList, ListKind};
use core::fmt;

named_orders! {
    /// An order of permutations. The manual's page on orders shows each one.
    #[doc(alias = "PermutationOrder")]
    PermOrder {
        /// Dictionary order.
        #[default]
        Lex = "lex",
        /// Plain changes: each step swaps two neighbours.
        TrotterJohnson = "trotter_johnson",
        /// Ranks in linear time. The identity comes last.
        MyrvoldRuskey = "myrvold_ruskey",
        /// Each step swaps two items.
        Heap = "heap",
        /// Each step swaps two items.
        Wells = "wells",
        Lipski1 = "lipski1",
        Lipski2 = "lipski2",
        Lipski3 = "lipski3",
        Lipski4 = "lipski4",
        Lipski5 = "lipski5",
        Lipski6 = "lipski6",
        Lipski7 = "lipski7",
        /// The same sequence as `wells`.
        Lipski8 = "lipski8",
        /// The same sequence as `heap`.
        Lipski9 = "lipski9",
        Lipski10 = "lipski10",
        /// A repair of the rule as Chowdhury and Ganapathi print it, which misses permutations.
        Lipski11 = "lipski11",
        Lipski12 = "lipski12",
        Lipski13 = "lipski13",
        Lipski14 = "lipski14",
        Lipski15 = "lipski15",
        Lipski16 = "lipski16",
        /// Each step reverses a suffix.
        Zaks = "zaks",
        /// The same sequence as `zaks`.
        Tompkins = "tompkins",
        /// Most steps rotate the whole permutation.
        Langdon = "langdon",
        /// Each step moves the values of a suffix on by one in their sorted cycle; most are short.
        SortedLeft = "sorted_left",
        /// The step of `sorted_left`, mostly on the whole permutation.
        SortedRight = "sorted_right",
    }
}

/// The distinct algorithms behind the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Lex,
    TrotterJohnson,
    MyrvoldRuskey,
    /// One of Lipski's sixteen rules.
    Swap(u8),
    Zaks,
    Langdon,
    Sorted(Framework),
}

impl PermOrder {
    #[inline(always)]
    pub(crate) const fn kind(self) -> Kind {
        match self {
            Self::Lex => Kind::Lex,
            Self::TrotterJohnson => Kind::TrotterJohnson,
            Self::MyrvoldRuskey => Kind::MyrvoldRuskey,
            Self::Lipski1 => Kind::Swap(1),
            Self::Lipski2 => Kind::Swap(2),
            Self::Lipski3 => Kind::Swap(3),
            Self::Lipski4 => Kind::Swap(4),
            Self::Lipski5 => Kind::Swap(5),
            Self::Lipski6 => Kind::Swap(6),
            Self::Lipski7 => Kind::Swap(7),
            Self::Lipski8 | Self::Wells => Kind::Swap(8),
            Self::Lipski9 | Self::Heap => Kind::Swap(9),
            Self::Lipski10 => Kind::Swap(10),
            Self::Lipski11 => Kind::Swap(11),
            Self::Lipski12 => Kind::Swap(12),
            Self::Lipski13 => Kind::Swap(13),
            Self::Lipski14 => Kind::Swap(14),
            Self::Lipski15 => Kind::Swap(15),
            Self::Lipski16 => Kind::Swap(16),
            // Tompkins' rotations of the last 2, 3, ..., k items add up to Zaks' reversal.
            Self::Zaks | Self::Tompkins => Kind::Zaks,
            Self::Langdon => Kind::Langdon,
            Self::SortedLeft => Kind::Sorted(Framework::Left),
            Self::SortedRight => Kind::Sorted(Framework::Right),
        }
    }

    #[inline(always)]
    pub(crate) const fn framework(self) -> Framework {
        match self.kind() {
            Kind::Lex | Kind::Swap(_) | Kind::Zaks => Framework::Left,
            Kind::TrotterJohnson | Kind::MyrvoldRuskey | Kind::Langdon => Framework::Right,
            Kind::Sorted(framework) => framework,
        }
    }

    #[inline(always)]
    pub(crate) const fn radices(self, n: usize) -> Radices {
        self.framework().radices(n)
    }

    #[inline(always)]
    pub(crate) const fn is_lex(self) -> bool {
        matches!(self, Self::Lex)
    }

    /// Whether each step is one swap or one reversal.
    #[inline(always)]
    pub(crate) const fn changes_minimally(self) -> bool {
        matches!(self.kind(), Kind::TrotterJohnson | Kind::Swap(_) | Kind::Zaks)
    }

    /// Describes k of n in this order. Two names of one order give one description.
    pub(crate) fn describe(
        self,
        f: &mut fmt::Formatter<'_>,
        n: usize,
        k: usize,
        parity: Option<Parity>,
    ) -> fmt::Result {
        let order = match self {
            Self::Lipski8 => Self::Wells,
            Self::Lipski9 => Self::Heap,
            Self::Tompkins => Self::Zaks,
            order => order,
        };

        match parity {
            Some(Parity::Even) => {
                write!(f, "permutations(n = {n}, order = {order}, parity = even)")
            }
            Some(Parity::Odd) => write!(f, "permutations(n = {n}, order = {order}, parity = odd)"),
            None if k == n => write!(f, "permutations(n = {n}, order = {order})"),
            None => write!(f, "permutations(n = {n}, k = {k}, order = {order})"),
        }
    }

    /// Describes the arrangements of `len` of `cells` values in this order, or one parity class of them.
    #[inline]
    #[cfg(feature = "rankers")]
    pub(crate) fn cell_list(self, cells: usize, len: usize, parity: Option<Parity>) -> CellList {
        let kind = if self.is_lex() { ListKind::Lex } else { ListKind::OtherOrder };
        CellList { cells, len, kind, has_one_parity: parity.is_some() }
    }

    #[cfg(feature = "heap")]
    pub(crate) const fn is_quadratic(self) -> bool {
        matches!(self.kind(), Kind::Swap(_) | Kind::Sorted(_))
    }
}

/// Checks the limits for k of n values.
#[cfg(feature = "heap")]
pub fn check_permutations(
    n: usize,
    k: usize,
    order: PermOrder,
) -> Result<(), crate::base::error::Error> {
    use crate::base::limits::{MAX_QUADRATIC_N, MAX_SIZE, check_limit, check_size};
    if order.is_quadratic() {
        check_limit("n in this order", n as u128, MAX_QUADRATIC_N as u64)?;
    }
    if k.saturating_mul(k) <= MAX_SIZE {
        // So few items are compared with each other, and nothing grows with n.
        return check_limit("n", n as u128, u32::MAX.into());
    }
    check_size("n", n)
}
