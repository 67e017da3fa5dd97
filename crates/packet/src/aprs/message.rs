//! `:N0CALL   :Hello{12`: messages, their acknowledgements, and bulletins.

use alloc::{format, string::String};

use super::Definition;
use super::reader::{Kind, Reader};
use super::writer::{Refusal, Writer};
use crate::text;

const ADDRESSEE_LEN: usize = 9;
const MAX_TEXT_LEN: usize = 67;
const MAX_ID_LEN: usize = 5;

/// Something addressed to one station or group.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// A callsign, or `BLN` and a character for a bulletin.
    pub addressee: String,
    /// What is said.
    pub body: MessageBody,
}

/// What a message says.
#[derive(Clone, Debug, PartialEq)]
pub enum MessageBody {
    /// Words for a person.
    Text {
        /// The words.
        text: String,
        /// A number, which asks for an acknowledgement.
        id: Option<String>,
        /// The number of a message acknowledged along the way. Empty says only that this is understood.
        reply_ack: Option<String>,
    },
    /// The message with this number arrived. To answer `{12}34`, write all of `12}34`; only `12` is read back.
    Ack(String),
    /// The message with this number was refused.
    Reject(String),
    /// How to read the addressee's telemetry.
    Definition(Definition),
}

/// A station's name as messaging compares it: in capitals, and with no `-0`.
pub fn canonical(name: &str) -> String {
    let name = name.trim();
    name.strip_suffix("-0").unwrap_or(name).to_ascii_uppercase()
}

/// `12` or `12}34`, as the number and the reply-ack.
fn ids(bytes: &[u8]) -> Option<(String, Option<String>)> {
    let text = core::str::from_utf8(bytes).ok()?.trim_end();
    let (id, reply) = text.split_once('}').map_or((text, None), |(id, reply)| (id, Some(reply)));
    (is_id(id) && reply.is_none_or(|reply| reply.is_empty() || is_id(reply)))
        .then(|| (id.into(), reply.map(Into::into)))
}

fn is_id(id: &str) -> bool {
    (1..=MAX_ID_LEN).contains(&id.len()) && id.bytes().all(|c| c.is_ascii_alphanumeric())
}

impl Message {
    /// Whether it is for everyone.
    pub fn is_bulletin(&self) -> bool {
        self.addressee.starts_with("BLN")
    }

    /// How long a copy counts as the same message: a retry if it has a number, and else a digipeater's echo.
    pub fn repeat_window_ms(&self) -> i64 {
        if matches!(self.body, MessageBody::Text { id: Some(_), .. }) { 30 * 60_000 } else { 30_000 }
    }

    pub(super) fn parse(reader: &mut Reader) -> Option<Self> {
        reader.data_type(1, "a message");
        let len = reader.rest().iter().take(ADDRESSEE_LEN + 3).position(|&c| c == b':');
        if len != Some(ADDRESSEE_LEN) {
            reader.warn("the addressee must be padded to 9 characters and followed by a colon, or radios ignore the message");
        }
        let addressee: String = text::decode(&reader.rest()[..len?]).trim().into();
        reader.take(len? + 1, Kind::Address, "Addressee", || text::escape(addressee.as_bytes()));
        Some(Self { addressee, body: Self::parse_answer(reader).unwrap_or_else(|| Self::parse_text(reader)) })
    }

    fn parse_answer(reader: &mut Reader) -> Option<MessageBody> {
        let (word, rest) =
            reader.rest().split_at_checked(3).filter(|(word, _)| matches!(*word, b"ack" | b"rej"))?;
        let ((id, _), accepted) = (ids(rest)?, word == b"ack");
        let verb = if accepted { "arrived" } else { "was refused" };
        reader.take(3 + rest.len(), Kind::Framing, "Answer", || format!("message {id} {verb}"));
        Some(if accepted { MessageBody::Ack(id) } else { MessageBody::Reject(id) })
    }

    fn parse_text(reader: &mut Reader) -> MessageBody {
        let rest = reader.rest();
        let (mut id, mut reply_ack) = (None, None);
        if let Some(brace) = rest.iter().rposition(|&c| c == b'{') {
            if let Some((number, reply)) = ids(&rest[brace + 1..]) {
                reader.take_last(rest.len() - brace, Kind::Framing, "Number", || match reply.as_deref() {
                    None | Some("") => format!("{number}, to be acknowledged"),
                    Some(reply) => format!("{number}, to be acknowledged; also acknowledges {reply}"),
                });
                (id, reply_ack) = (Some(number), reply);
            } else {
                reader.warn("a { must be followed by a message number of 1 to 5 letters or digits");
            }
        }
        if let Some(definition) = Definition::parse(reader) {
            return MessageBody::Definition(definition);
        }
        let text = reader.text("Message");
        if text.chars().count() > MAX_TEXT_LEN {
            reader.warn("a message may have at most 67 characters; split it in two");
        }
        MessageBody::Text { text, id, reply_ack }
    }

    pub(super) fn emit(&self, writer: &mut Writer) -> Result<(), Refusal> {
        let named = !self.addressee.is_empty() && self.addressee.bytes().all(|c| c.is_ascii_graphic());
        Refusal::unless(named, "addressee", "must be 1 to 9 characters with no spaces")?;
        writer.put(':');
        writer.text("addressee", &format!("{:ADDRESSEE_LEN$}", self.addressee), ADDRESSEE_LEN, ":")?;
        writer.put(':');
        let numbered = |writer: &mut Writer, prefix: &str, id: &str| {
            writer.put(format_args!("{prefix}{id}"));
            Refusal::unless(
                is_id(id) || (prefix, id) == ("}", ""),
                "message number",
                "must be 1 to 5 letters or digits",
            )
        };
        let answer = |writer: &mut Writer, word: &str, id: &str| match id.split_once('}') {
            Some((id, reply_ack)) => {
                numbered(writer, word, id).and_then(|()| numbered(writer, "}", reply_ack))
            }
            None => numbered(writer, word, id),
        };
        match &self.body {
            MessageBody::Ack(id) => answer(writer, "ack", id),
            MessageBody::Reject(id) => answer(writer, "rej", id),
            MessageBody::Definition(definition) => definition.emit(writer),
            MessageBody::Text { text, id, reply_ack } => {
                Refusal::unless(id.is_some() || reply_ack.is_none(), "reply-ack", "needs a message number")?;
                Refusal::unless(
                    id.is_none() || !self.is_bulletin(),
                    "message number",
                    "is not used in a bulletin",
                )?;
                writer.text("message", text, MAX_TEXT_LEN, "{")?;
                id.iter().try_for_each(|id| numbered(writer, "{", id))?;
                reply_ack.iter().try_for_each(|id| numbered(writer, "}", id))
            }
        }
    }
}
