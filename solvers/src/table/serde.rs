//! Tables as sequences of their entries.

use super::dense::Table;
use super::rank_map::RankMap;
use alloc::vec::Vec;
use permrank_runtime::{Rank, Ranker};
use serde_core::de::Error;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

/// As the sequence of its entries, without its numbering.
impl<R, V: Serialize> Serialize for Table<R, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values.serialize(serializer)
    }
}

/// Checks the length. For a run-time ranker, read a `Vec` and call [`Table::from_vec`].
impl<'de, R: Ranker + Default, V: Deserialize<'de>> Deserialize<'de> for Table<R, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_vec(R::default(), Vec::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl<T, V: Serialize> Serialize for RankMap<T, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Rank, V: Deserialize<'de>> Deserialize<'de> for RankMap<T, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Table::deserialize(deserializer).map(Self)
    }
}
