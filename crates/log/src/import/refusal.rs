//! Files that cannot be read as a log at all.

/// A kind of log that cannot be read at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Refused {
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error(
        "it is Dire Wolf's CSV log, which holds no packet text; save its console instead: direwolf -T '%F %T' | tee log.txt"
    )]
    DireWolfCsv,
    #[error("it is a CSV export whose tnc2 column, which holds the packets, has been deleted")]
    NoPacketColumn,
    #[error("it is GPX, KML or other XML, which holds no packets; import a TNC2, CSV or JSON export")]
    Xml,
    #[error("it is a JSON array on one line; put each object on a line of its own: jq -c '.[]'")]
    JsonOnOneLine,
}

impl Refused {
    pub(super) const NO_PACKET_COLUMN: Self = Self { cause: Cause::NoPacketColumn };

    /// `None` unless the line shows its file to be one of these.
    pub(super) fn of_line(line: &[u8]) -> Option<Self> {
        let cause = match line {
            _ if is_dire_wolf_csv(line) => Cause::DireWolfCsv,
            _ if line.starts_with(b"<?xml") => Cause::Xml,
            _ if line.starts_with(b"[{\"") => Cause::JsonOnOneLine,
            _ => return None,
        };
        Some(Self { cause })
    }
}

/// Its heading, or a row: `0,1773482405,2026-03-14T10:00:05Z,`
fn is_dire_wolf_csv(line: &[u8]) -> bool {
    let is_row =
        matches!(line.first_chunk::<34>(), Some([b'0'..=b'9', b',', .., b'Z', b','])) && line[12] == b',';
    is_row || line.starts_with(b"chan,utime,isotime,")
}
