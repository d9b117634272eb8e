//! Other tools' YAML and JSON as one kind of tree, in which each value knows its line and its tag.

mod include;
pub mod json;
pub mod yaml;

use std::rc::Rc;

pub use include::{Files, Variables};

use crate::draft::{Address, Origin, Ratio};

#[derive(Clone)]
pub struct Node {
    pub origin: Origin,
    /// `secret` for `!secret`.
    pub tag: Option<Rc<str>>,
    pub kind: Kind,
}

/// Cloning shares, which keeps aliases cheap.
#[derive(Clone)]
pub enum Kind {
    Null,
    Text(Rc<str>),
    List(Rc<[Node]>),
    Mapping(Rc<[(Rc<str>, Node)]>),
    /// An include, a secret or a variable of the environment that cannot be had.
    Missing {
        name: Rc<str>,
        why: Rc<str>,
    },
}

/// A whole number as C, YAML 1.1 and Wiren Board all write it: `10`, `0x0A`, `012`.
pub fn integer(text: &str) -> Option<i128> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let (sign, digits) = text.strip_prefix('-').map_or((1, &*text), |digits| (-1, digits));
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x', ..] => (16, &digits[2..]),
        [b'0', b'b', ..] => (2, &digits[2..]),
        [b'0', rest @ ..] if rest.iter().all(|digit| (b'0'..=b'7').contains(digit)) => (8, digits),
        _ => (10, digits.strip_suffix(".0").unwrap_or(digits)),
    };
    u64::from_str_radix(digits, radix).ok().map(|number| sign * i128::from(number))
}

impl Node {
    pub fn with(&self, kind: Kind) -> Self {
        Self { origin: self.origin.clone(), tag: None, kind }
    }

    pub fn text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }

    pub fn entries(&self) -> &[(Rc<str>, Node)] {
        if let Kind::Mapping(entries) = &self.kind { entries } else { &[] }
    }

    /// One value stands for a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.kind {
            Kind::List(items) => items,
            Kind::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// Of two equal keys the later counts, as in the tools.
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().rfind(|(own, _)| **own == *key).map(|(_, node)| node)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn list(&self, key: &str) -> &[Node] {
        self.get(key).map_or(&[], Self::items)
    }

    /// A key's text, which is empty if it has none.
    pub fn word(&self, key: &str) -> &str {
        self.get(key).and_then(Self::text).unwrap_or_default()
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        regbook_model::toolkit::syntax::parse_bool(self.word(key))
    }

    /// Nothing if the key is not given, and a reason if `parse` cannot read it.
    pub fn parsed<T>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, String> {
        match self.get(key).map(|node| &node.kind) {
            None | Some(Kind::Null) => Ok(None),
            Some(Kind::Missing { why, .. }) => Err(format!("its `{key}` is not known: {why}")),
            Some(_) => {
                let text = self.word(key);
                parse(text)
                    .map(Some)
                    .ok_or_else(|| format!("its `{key}`, `{text:.40}`, is not understood"))
            }
        }
    }

    pub fn integer<T: TryFrom<i128>>(&self, key: &str) -> Result<Option<T>, String> {
        self.parsed(key, |text| integer(text)?.try_into().ok())
    }

    pub fn ratio(&self, key: &str) -> Result<Option<Ratio>, String> {
        self.parsed(key, |text| Ratio::parse(text).filter(|_| !text.contains([',', '/'])))
    }

    /// A wire address, in the base in which it is written.
    pub fn address(&self, key: &str) -> Result<Address, String> {
        let number: u16 = self.integer(key)?.ok_or_else(|| format!("it has no `{key}`"))?;
        Ok(Address::new(number.into(), self.word(key).to_lowercase().starts_with("0x")))
    }
}
