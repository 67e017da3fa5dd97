//! Objects and items: positions that one station reports for something else.

use alloc::string::String;

use super::reader::{Kind, Reader};
use super::writer::{Refusal, Writer};
use super::{Frequency, Position, Timestamp};

const NAME_LEN: usize = 9;

/// Something put on the map.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    /// Up to nine characters.
    pub name: String,
    /// False takes it off the map.
    pub alive: bool,
    /// An item has no timestamp; an object must have one.
    pub is_item: bool,
    /// Where it is.
    pub position: Position,
}

impl Object {
    pub(super) fn parse(reader: &mut Reader) -> Option<Self> {
        let is_item = reader.rest()[0] == b')';
        reader.data_type(1, if is_item { "an item" } else { "an object" });
        let marks: &[u8] = if is_item { b"!_" } else { b"*_" };
        let is_mark = |at: &usize| reader.rest().get(*at).is_some_and(|c| marks.contains(c));
        let name_len =
            if is_item { (1..=NAME_LEN).find(is_mark) } else { (1..=NAME_LEN).rev().find(is_mark) };
        if is_item && name_len < Some(3) {
            reader.warn("an item's name must have 3 to 9 characters, then ! or _");
        } else if !is_item && name_len != Some(NAME_LEN) {
            reader.warn("an object's name must be padded to 9 characters, then * or _");
        }
        let name: String = reader.peek_text(0..name_len?, "Name").trim().into();
        reader.skip(name_len?);
        let alive = reader.rest()[0] != b'_';
        reader.take(1, Kind::Framing, "State", || {
            if alive { "live" } else { "killed: take it off the map" }.into()
        });
        let fix = "add one like 092345z, or send an item instead";
        let timestamp = if is_item { None } else { Timestamp::parse_before_position(reader, fix) };
        let position = Position { timestamp, ..Position::parse_body(reader, Frequency::in_name(&name))? };
        Some(Self { name, alive, is_item, position })
    }

    pub(super) fn emit(&self, writer: &mut Writer) -> Result<(), Refusal> {
        Refusal::unless(
            self.name.is_ascii() && !self.name.trim().is_empty(),
            "name",
            "must be 1 to 9 ASCII characters",
        )?;
        if self.is_item {
            Refusal::unless(self.name.len() >= 3, "name", "of an item must have at least 3 characters")?;
            Refusal::unless(self.position.timestamp.is_none(), "time", "cannot be sent with an item")?;
            writer.put(')');
            writer.text("name", &self.name, NAME_LEN, "!_")?;
            writer.put(if self.alive { '!' } else { '_' });
        } else {
            writer.put(';');
            writer.text("name", &alloc::format!("{:NAME_LEN$}", self.name), NAME_LEN, "")?;
            writer.put(if self.alive { '*' } else { '_' });
            self.position
                .timestamp
                .ok_or(Refusal::new("time", "is required for an object"))?
                .emit(writer, 7)?;
        }
        writer.named_mhz = Frequency::in_name(&self.name).map(|channel| channel.mhz);
        self.position.emit_body(writer)
    }
}
