//! The small parts of descriptors, as Rust expressions.

use std::fmt::Debug;
use std::time::Duration;

use proc_macro2::TokenStream;
use quote::quote;
use regbook::Number;
use regbook::describe::{Calendar, Kind, Rule, Scale, Span, Test, TextLayout, Values, When};

use super::types::float;
use super::{ident, integer};

/// Calls, on `$new`, the setter of each listed field in which `$value` differs from `$default`.
macro_rules! differences {
    (@of $value:expr, $field:ident) => { $value.$field };
    (@of $value:expr, $field:ident, $getter:ident) => { $value.$getter() };
    ($new:expr, $value:expr, $default:expr; $($field:ident $(by $getter:ident)? => $tokens:expr),* $(,)?) => {{
        let (mut call, default) = ($new, $default);
        $(if differences!(@of $value, $field $(, $getter)?) != differences!(@of default, $field $(, $getter)?) {
            let argument = $tokens;
            call.extend(quote!(.$field(#argument)));
        })*
        call
    }};
}
pub(super) use differences;

/// A variant that holds nothing, of an enum at `path`.
pub(super) fn variant(path: TokenStream, value: impl Debug) -> TokenStream {
    let name = ident(&format!("{value:?}"));
    quote!(#path::#name)
}

pub(super) fn order(order: regbook::Order) -> TokenStream {
    variant(quote!(::regbook::Order), order)
}

pub(super) fn plain(flag: bool) -> TokenStream {
    quote!(#flag)
}

pub(super) fn some(value: Option<TokenStream>) -> TokenStream {
    quote!(Some(#value))
}

pub(super) fn slice(items: impl Iterator<Item = TokenStream>) -> TokenStream {
    quote!(&[#(#items),*])
}

pub(super) fn position(at: usize) -> TokenStream {
    integer(at as u32)
}

pub(super) fn duration(duration: Duration) -> TokenStream {
    let nanoseconds = integer(duration.as_nanos() as u64);
    quote!(::core::time::Duration::from_nanos(#nanoseconds))
}

pub(super) fn number(number: Number) -> TokenStream {
    let (name, parts) = match number {
        Number::Integer(whole) => (quote!(Integer), vec![integer(whole)]),
        Number::Ratio(top, bottom) => (quote!(Ratio), vec![integer(top), integer(bottom)]),
        Number::Single(value) => (quote!(Single), vec![float(value.into(), true)]),
        _ => (quote!(Double), vec![float(number.to_f64(), false)]),
    };
    quote!(::regbook::Number::#name(#(#parts),*))
}

pub(super) fn scale(scale: Scale) -> TokenStream {
    let (name, parts) = match scale {
        Scale::Offset(offset) => (quote!(Offset), vec![offset]),
        Scale::Fixed(times, plus, over) => (quote!(Fixed), vec![times, plus, over]),
        Scale::Decimals(entry) => (quote!(Decimals), vec![entry.into()]),
        Scale::PowerOfTen(entry) => (quote!(PowerOfTen), vec![entry.into()]),
        Scale::Times(times, over, entries) => (quote!(Times), vec![times, over, entries.into()]),
        _ => return quote!(Scale::None),
    };
    let parts = parts.into_iter().map(integer);
    quote!(Scale::#name(#(#parts),*))
}

pub(super) fn kind(kind: Kind) -> TokenStream {
    let Kind::Text(layout) = kind else { return variant(quote!(Kind), kind) };
    let (length, (lowest, highest)) =
        (integer(layout.length), (integer(layout.characters.0), integer(layout.characters.1)));
    let layout = differences!(quote!(TextLayout::new(#length)), layout, TextLayout::new(0);
        pad => variant(quote!(Pad), layout.pad),
        wide => plain(layout.wide),
        charset => variant(quote!(Charset), layout.charset),
        characters => quote!((#lowest, #highest)),
    );
    quote!(Kind::Text(#layout))
}

pub(super) fn spans(spans: &[Span]) -> TokenStream {
    slice(spans.iter().map(|span| {
        let (table, first, last) =
            (variant(quote!(Table), span.table), integer(span.first), integer(span.last));
        quote!(Span::new(#table, #first, #last))
    }))
}

pub(super) fn rules(rules: &[Rule]) -> TokenStream {
    slice(rules.iter().map(|rule| {
        let test = match rule.test {
            Test::Date(own) => call(quote!(Test::Date), [calendar(&own)]),
            Test::Weekday(own) => call(quote!(Test::Weekday), [calendar(&own)]),
            other => variant(quote!(Test), other),
        };
        let fields = slice(rule.fields.iter().copied().map(position));
        differences!(quote!(Rule::new(#test, #fields)), rule, Rule::new(rule.test, &[]);
            when => some(rule.when.map(position)),
            is => some(rule.is.map(number)),
            when_any => slice(rule.when_any.iter().copied().map(position)),
            values => some(rule.values.map(values)),
            reason => some(rule.reason.map(|reason| quote!(#reason))),
            warns => plain(rule.warns),
        )
    }))
}

pub(super) fn call<const N: usize>(name: TokenStream, arguments: [TokenStream; N]) -> TokenStream {
    quote!(#name(#(#arguments),*))
}

pub(super) fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

pub(super) fn numbers(numbers: &[Number]) -> TokenStream {
    slice(numbers.iter().copied().map(number))
}

pub(super) fn values(values: Values) -> TokenStream {
    let is = numbers(values.is);
    differences!(quote!(Values::new(#is)), values, Values::new(&[]);
        is_not => numbers(values.is_not),
        at_least => some(values.at_least.map(number)),
        at_most => some(values.at_most.map(number)),
    )
}

pub(super) fn when(when: &When) -> TokenStream {
    let (field, values) = (position(when.field), values(when.values));
    quote!(When::new(#field, #values))
}

pub(super) fn calendar(calendar: &Calendar) -> TokenStream {
    let (date, time) =
        (calendar.date.map(integer), calendar.time.map(|at| optional(at.map(integer))));
    let weekday = optional(calendar.weekday.map(|(at, days)| {
        let (at, days) = (integer(at), days.map(integer));
        quote!((#at, [#(#days),*]))
    }));
    quote!(Calendar::new([#(#date),*], [#(#time),*], #weekday))
}
