//! Tuples of digits. Their arithmetic is in `base::radix`, and their fixed form is the derive's `radix`.

pub(crate) mod dynamic;
