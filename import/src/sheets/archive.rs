//! The XML parts of a zip file, within a limit on what they expand to.

use std::collections::HashMap;
use std::io::{self, Read};

use flate2::bufread::DeflateDecoder;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use crate::limits::UNPACKED_BYTES;

pub struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    parts: HashMap<Vec<u8>, (ZipArchiveEntryWayfinder, CompressionMethod)>,
    room: u64,
}

/// What a part holds, by local names. An empty element starts and ends.
pub enum Xml<'a> {
    Start(&'a str, Element<'a>),
    Text(&'a str),
    End(&'a str),
}

#[derive(Clone, Copy)]
pub struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    /// An attribute, which is empty if it is not there.
    pub fn get(self, name: &str) -> String {
        let mut all = self.0.attributes();
        let found =
            all.with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name);
        found
            .and_then(|own| Some(own.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
            .unwrap_or_default()
    }

    pub fn number(self, name: &str) -> Option<u32> {
        self.get(name).parse().ok()
    }
}

pub fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is no workbook that can be read ({cause}); save it again as XLSX or CSV")
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let zip = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let mut parts = HashMap::new();
        for entry in zip.entries() {
            let entry = entry.map_err(damaged)?;
            let name = entry.file_path().as_ref().to_vec();
            parts.insert(name, (entry.wayfinder(), entry.compression_method()));
        }
        Ok(Self { zip, parts, room: UNPACKED_BYTES as u64 })
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(name.as_bytes())
    }

    fn unpack(&mut self, name: &str) -> Result<Vec<u8>, String> {
        let too_large =
            || format!("it expands to more than the limit of {} MiB", UNPACKED_BYTES >> 20);
        let lacking = || damaged(format_args!("it lacks {name}"));
        let &(place, method) = self.parts.get(name.as_bytes()).ok_or_else(lacking)?;
        let size = place.uncompressed_size_hint();
        self.room = self.room.checked_sub(size).ok_or_else(too_large)?;
        let part = self.zip.get_entry(place).map_err(damaged)?;
        let contents: Box<dyn Read> = match method {
            CompressionMethod::STORE => Box::new(part.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(part.data())),
            _ => return Err(damaged(format_args!("{name} is packed by {method}"))),
        };
        // The size that it states may be a lie.
        let mut bytes = Vec::new();
        if contents.take(size + 1).read_to_end(&mut bytes).map_err(damaged)? as u64 > size {
            return Err(too_large());
        }
        io::copy(&mut part.verifying_reader(&bytes[..]), &mut io::sink()).map_err(damaged)?;
        Ok(bytes)
    }

    pub fn walk(
        &mut self,
        name: &str,
        mut take: impl FnMut(Xml<'_>) -> Result<(), String>,
    ) -> Result<(), String> {
        let bytes = self.unpack(name)?;
        let text = String::from_utf8_lossy(&bytes);
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        let mut depth = 0;
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(_) if depth > 200 => return Err(damaged("it is nested too deeply")),
                Event::Start(start) => {
                    depth += 1;
                    take(Xml::Start(start.local_name().as_ref(), Element(&start)))?
                }
                Event::End(end) => {
                    depth -= 1;
                    take(Xml::End(end.local_name().as_ref()))?
                }
                Event::Text(text) => take(Xml::Text(&text.xml10_content()))?,
                Event::CData(text) => take(Xml::Text(&text.xml10_content()))?,
                Event::GeneralRef(name) => take(Xml::Text(
                    &quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))
                        .unwrap_or_default(),
                ))?,
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}
