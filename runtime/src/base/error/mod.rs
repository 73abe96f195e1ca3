//! The one error type.

mod cause;
#[doc(hidden)]
mod form;
mod kind;
#[doc(hidden)]
mod quoted;

pub(crate) use cause::Cause;
pub use form::Form;
#[cfg(feature = "alloc")]
pub use form::Value;
pub use kind::ErrorKind;
#[cfg(feature = "std")]
pub use kind::KINDS;
pub use quoted::Number;

use core::fmt;
use form::Values;

/// Why an object, a rank or a size was refused.
///
/// The message names the cause with its numbers. Match on [`Error::kind`] to react to it.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    cause: Cause,
    /// Where a bad object came from.
    origin: Option<(&'static Form, Values<24>)>,
    field: Option<&'static str>,
    outer: Outer,
}

/// What lies around the innermost field.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outer {
    Field(&'static str),
    /// A part of a product, with the part of that part. An `Option` around the whole enum would take another word.
    Part(Option<(u32, Option<u16>)>),
}

impl Error {
    /// The kind of fault.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.origin.and_then(|(form, _)| form.kind).unwrap_or_else(|| self.cause.kind())
    }

    /// For a batch, or the starts of a search, the index of the first bad entry.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        self.origin.and_then(|(form, values)| form.number("entry", values.bytes()))
    }

    /// For a derived type, the innermost field at fault, as `Type.field`.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        self.field
    }

    /// The ranks that the message names, in its order. Unrank one to print the state or the position at fault.
    ///
    /// The message says what each is a rank of: mostly the ranker that you passed, but it may be a part or an inner
    /// ranker. A rank that is out of range, or does not fit `u128`, is left out.
    #[inline]
    pub fn ranks(&self) -> impl Iterator<Item = u128> {
        let origin = self.origin.as_ref().map(|(form, values)| (*form, values.bytes()));
        let (cause, own) = match &self.cause {
            Cause::Foreign { form, values } => (Some((*form, values.bytes())), [None; 2]),
            Cause::DoesNotComeBack { rank, found } => (None, [Some(*rank), *found]),
            _ => (None, [None; 2]),
        };
        let in_forms =
            origin.into_iter().chain(cause).flat_map(|(form, values)| form.ranks(values));
        in_forms.chain(own.into_iter().flatten().filter_map(Number::exact))
    }

    pub(crate) fn at_index(self, index: usize) -> Self {
        const BATCH: &Form = &Form { kind: None, text: "batch index {entry}: ", names: &["entry"] };
        BATCH.as_origin(&[index.into()], self)
    }

    /// For values that were ranked by their indices: gives a repeated one as the user wrote it.
    pub(crate) fn with_repeated(mut self, value_at: impl FnOnce(usize) -> Number) -> Self {
        if let Cause::Repeated { value, first, .. } = &mut self.cause {
            *value = value_at(*first);
        }
        self
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn in_part(self, index: usize) -> Self {
        let within = if let Outer::Part(Some((within, _))) = self.outer {
            within.try_into().ok()
        } else {
            None
        };
        Self { outer: Outer::Part(Some((index as u32, within))), ..self }
    }

    pub(crate) fn in_field(self, name: &'static str) -> Self {
        match self.field {
            None => Self { field: Some(name), ..self },
            Some(_) => Self { outer: Outer::Field(name), ..self },
        }
    }
}

impl From<Cause> for Error {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self { cause, origin: None, field: None, outer: Outer::Part(None) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((form, values)) = &self.origin {
            form.write(values.bytes(), f)?;
        }
        match self.outer {
            Outer::Part(None) => {}
            Outer::Field(name) => write!(f, "field `{name}`: ")?,
            Outer::Part(Some((index, None))) => write!(f, "part {index}: ")?,
            Outer::Part(Some((index, Some(within)))) => write!(f, "part {index}.{within}: ")?,
        }
        self.field.into_iter().try_for_each(|name| write!(f, "field `{name}`: "))?;
        self.cause.fmt(f)
    }
}

/// With the message as it reads, since `main` and `unwrap` print this form.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

// From 128 bytes on, Clippy warns in users' crates about each function that returns it.
const _: () = assert!(size_of::<Error>() < 128);

impl core::error::Error for Error {}

/// Gives the error the field at fault.
#[cfg(feature = "alloc")]
#[inline]
pub fn in_field(error: Error, name: &'static str) -> Error {
    error.in_field(name)
}

/// Panics with the cause, as indexing does.
#[cold]
#[inline(never)]
#[track_caller]
pub fn fail(error: impl Into<Error>) -> ! {
    panic!("{}", error.into())
}

/// The value, or a panic with the cause.
#[inline(always)]
#[track_caller]
pub fn or_fail<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}

/// Refuses a list of another length.
#[inline]
pub fn check_length(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Cause::WrongLength { expected, found }.into()) }
}

#[inline]
pub(crate) fn check_batch(inputs: usize, outputs: usize) -> Result<(), Error> {
    if inputs == outputs { Ok(()) } else { Err(Cause::BatchLength { inputs, outputs }.into()) }
}
