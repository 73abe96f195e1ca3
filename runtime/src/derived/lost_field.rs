//! Fields that a value loses when it is ranked and unranked: those that are marked `skip` and hold data.

/// The name of such a field, as `Type.field`, if a type has one at any depth.
pub type LostField = Option<&'static str>;

/// Gives the name of a skipped field, unless its type `T` holds no data.
pub const fn lost_unless_empty<T>(name: &'static str) -> LostField {
    if size_of::<T>() > 0 { Some(name) } else { None }
}

/// Gives the first of `fields` that has a name.
#[inline]
pub const fn first_lost(mut fields: &[LostField]) -> LostField {
    while let [None, later @ ..] = fields {
        fields = later;
    }
    if let [first, ..] = fields { *first } else { None }
}
