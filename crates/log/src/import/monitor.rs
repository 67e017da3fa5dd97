//! Headers as TNCs and monitor programs print them, with the kind of frame named.

use aprs_packet::text;

use super::prefix::source_start;

/// A header, and any text that followed it on its line.
pub(super) struct Header<'a> {
    /// What stood before it.
    pub prefix: &'a [u8],
    /// As TNC2 has them, with the colon. `None` for the frames of a connection, whose text is no packet.
    pub addresses: Option<String>,
    pub text: &'a [u8],
}

pub(super) fn parse(line: &[u8]) -> Option<Header<'_>> {
    marked(line).or_else(|| worded(line))
}

/// Kenwood's `A>B,C <UI R>:text`, and Kantronics' `A>B,C: <UI>:` with the text after it or on the next line.
fn marked(line: &[u8]) -> Option<Header<'_>> {
    let open =
        line.windows(3).position(|w| w.starts_with(b" <") && (w[2].is_ascii_uppercase() || w[2] == b'<'))?;
    let close = open + line[open..].iter().take(24).position(|&c| c == b':')?;
    let mark = str::from_utf8(line[open + 2..close].strip_suffix(b">")?).ok()?;
    let head = &line[..open];
    let head = head.strip_suffix(b":").unwrap_or(head);
    // A time of day in brackets, and the number of a port.
    let is_time =
        |&at: &usize| head[at + 2..].first().is_some_and(u8::is_ascii_digit) && head.ends_with(b"]");
    let stamp = head.windows(2).position(|pair| pair == b" [").filter(is_time);
    let head = &head[..stamp.unwrap_or(head.len())];
    let head = if let [head @ .., b'/', b'0'..=b'9'] = head { head } else { head };
    let separator = head.iter().position(|&c| c == b'>')?;
    let start = source_start(&head[..separator]);
    let is_addresses = head[separator + 1..].iter().all(|c| c.is_ascii_alphanumeric() || b"-,*".contains(c));
    let is_ui = mark.trim_start_matches('<').starts_with("UI");
    let addresses = is_ui.then(|| text::decode(&head[start..]) + ":");
    is_addresses.then(|| Header { prefix: &head[..start], addresses, text: &line[close + 1..] })
}

/// `fm A to B via C,D UI^ pid=F0`, as multimon-ng, AGWPE and Linux's `listen` have it. The text is on the next line.
fn worded(line: &[u8]) -> Option<Header<'_>> {
    let start = line.windows(3).take(100).position(|word| word.eq_ignore_ascii_case(b"fm "))?;
    let prefix = &line[..start];
    if prefix.contains(&b'>') || prefix.last().is_some_and(u8::is_ascii_alphanumeric) {
        return None;
    }
    let words: Vec<_> =
        str::from_utf8(&line[start..]).ok()?.split([' ', ',']).filter(|word| !word.is_empty()).collect();
    let [_, source, "to" | "To", destination, ref rest @ ..] = words[..] else { return None };
    let is_ui =
        |word: &&str| word.trim_start_matches('<').trim_end_matches(['^', 'v', '+', '-', '>']) == "UI";
    let Some(kind) = rest.iter().position(is_ui) else {
        return Some(Header { prefix, addresses: None, text: &[] });
    };
    let path = rest[..kind].iter().filter(|word| !["via", "Via", "ctl"].contains(word));
    let plain = |name: &str| name.replace("-0*", "*").trim_end_matches("-0").to_string();
    let names: Vec<_> = [destination].iter().chain(path).map(|name| plain(name)).collect();
    Some(Header { prefix, addresses: Some(format!("{}>{}:", plain(source), names.join(","))), text: &[] })
}
