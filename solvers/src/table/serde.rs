//! Tables in serde's formats.
//!
//! A format that people read gets a map of the numbering and the values. A binary format gets the values alone, since
//! it keeps no names for any other type either.

use super::dense::Table;
use super::rank_map::RankMap;
use crate::base::numbering_of;
use alloc::{string::String, vec::Vec};
use core::fmt;
use core::marker::PhantomData;
use permrank_runtime::{Rank, Ranker};
use serde_core::de::value::SeqAccessDeserializer;
use serde_core::de::{Error, MapAccess, SeqAccess, Visitor};
use serde_core::ser::SerializeMap;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

const NUMBERING: &str = "numbering";
const VALUES: &str = "values";

/// Writes the numbering beside the values in a format that people read, and the values alone in a binary one.
impl<R: Ranker, V: Serialize, S: AsRef<[V]>> Serialize for Table<R, V, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        if !serializer.is_human_readable() {
            return self.as_slice().serialize(serializer);
        }

        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry(NUMBERING, &numbering_of(&self.ranker))?;
        map.serialize_entry(VALUES, self.as_slice())?;
        map.end()
    }
}

impl<R: Ranker, V> Table<R, V> {
    /// Deserialises a table for a ranker that is made at run time. Needs the feature `serde`.
    ///
    /// # Errors
    /// If the input is no table, has another numbering, or has not exactly one value for each object.
    pub fn deserialize_for<'de, D: Deserializer<'de>>(
        ranker: R,
        deserializer: D,
    ) -> Result<Self, D::Error>
    where
        V: Deserialize<'de>,
    {
        let values = if deserializer.is_human_readable() {
            let numbering = numbering_of(&ranker);
            deserializer.deserialize_any(ValuesVisitor { numbering, value: PhantomData })?
        } else {
            Vec::deserialize(deserializer)?
        };
        Self::from_vec(ranker, values).map_err(D::Error::custom)
    }
}

/// Reads the values from a map that has this numbering, or from a bare sequence.
struct ValuesVisitor<V> {
    numbering: String,
    value: PhantomData<V>,
}

impl<'de, V: Deserialize<'de>> Visitor<'de> for ValuesVisitor<V> {
    type Value = Vec<V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a table's `{NUMBERING}` and `{VALUES}`, or a sequence of its values")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, values: A) -> Result<Vec<V>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(values))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Vec<V>, A::Error> {
        let wanted = self.numbering;
        let mut has_numbering = false;
        let mut values = None;
        while let Some(key) = map.next_key::<String>()? {
            match &key[..] {
                NUMBERING => {
                    let stored: String = map.next_value()?;
                    if stored != wanted {
                        return Err(A::Error::custom(format_args!(
                            "the table has another numbering\n    stored: {stored}\n    wanted: {wanted}"
                        )));
                    }
                    has_numbering = true;
                }
                VALUES if values.is_some() => return Err(A::Error::duplicate_field(VALUES)),
                VALUES => values = Some(map.next_value()?),
                _ => return Err(A::Error::unknown_field(&key, &[NUMBERING, VALUES])),
            }
        }

        if !has_numbering {
            return Err(A::Error::missing_field(NUMBERING));
        }
        values.ok_or_else(|| A::Error::missing_field(VALUES))
    }
}

/// Checks the length, and the numbering where the input has one. For a ranker that is made at run time, call
/// [`Table::deserialize_for`].
impl<'de, R: Ranker + Default, V: Deserialize<'de>> Deserialize<'de> for Table<R, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize_for(R::default(), deserializer)
    }
}

impl<T: Rank, V: Serialize, S: AsRef<[V]>> Serialize for RankMap<T, V, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Rank, V: Deserialize<'de>> Deserialize<'de> for RankMap<T, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Table::deserialize(deserializer).map(Self)
    }
}

impl<'de, T: Rank, V: Deserialize<'de>, const N: usize> Deserialize<'de> for RankMap<T, V, [V; N]> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut values = RankMap::<T, V>::deserialize(deserializer)?.into_vec().into_iter();
        Ok(Self::from_array(core::array::from_fn(|_| values.next().expect("a value for each key"))))
    }
}
