//! The text that names a derived type's numbering in stored tables. It is stored data.
//!
//! A field that has no part in the rank is left out, and so is the type's own name.

use super::field::{Codec, Field, Link, Target, member_name};
use super::model::{Model, Variant};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Member;

/// Statements that write to `__f`, and the text that they have yet to write.
#[derive(Default)]
struct Writer {
    statements: TokenStream,
    text: String,
}

impl Writer {
    fn flush(&mut self) {
        let text = std::mem::take(&mut self.text);
        self.statements.extend(quote!(__f.write_str(#text)?;));
    }
}

impl Model<'_> {
    /// The body of `Rank::__describe`.
    pub fn description(&self) -> TokenStream {
        let mut writer = Writer::default();
        if let [only @ Variant { name: None, .. }] = &self.variants[..] {
            writer.text += "struct";
            self.describe_fields(only, &mut writer);
        } else {
            writer.text += "enum {";
            for (index, variant) in self.variants.iter().enumerate() {
                let name = variant.name.as_deref().unwrap_or_default();
                writer.text += &format!("{} `{name}`", if index == 0 { "" } else { "," });
                self.describe_fields(variant, &mut writer);
            }
            writer.text += " }";
        }

        let Writer { statements, text } = writer;
        quote!(#statements __f.write_str(#text))
    }

    fn describe_fields(&self, Variant { fields, .. }: &Variant<'_>, writer: &mut Writer) {
        let ranked: Vec<&Field<'_>> =
            fields.iter().filter(|field| !matches!(field.codec, Codec::Skip)).collect();
        let Some(first) = ranked.first() else { return };
        let is_named = matches!(first.member, Member::Named(_));

        for (index, field) in ranked.iter().enumerate() {
            writer.text += if index > 0 {
                ", "
            } else if is_named {
                " { "
            } else {
                "("
            };
            if is_named {
                writer.text += &format!("`{}`: ", member_name(&field.member));
            }

            writer.flush();
            let codec = self.codec(field);
            writer.statements.extend(quote!(#codec::describe(__f)?;));
            let (words, Target { field, path }) = match &field.link {
                Some(Link::SameParity(target)) => ("with the parity of", target),
                Some(Link::Disjoint(target) | Link::SecondColour(target)) => ("off", target),
                None => continue,
            };

            writer.text += &format!(" {words} ");
            writer.flush();
            let private = &self.settings.private;
            let target = self.part(fields, *field);
            let path = [&fields[*field].member].into_iter().chain(path).map(member_name);
            writer
                .statements
                .extend(quote!(#private::describe_path(__f, &[#target], &[#(#path),*])?;));
        }
        writer.text += if is_named { " }" } else { ")" };
    }
}
