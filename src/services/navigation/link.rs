//! Share links: a route, then `?v=1` and named values. They sit after the `#`, which no server sees.

use aprs_modem::Mode;
use aprs_packet::ax25::Frame;
use yew::prelude::*;
use yew_router::hooks::use_location;

use super::route::Route;

const VERSION: &str = "1";
/// Several times the longest packet that a link may carry, with every byte escaped.
const MAX_LEN: usize = 32_000;

/// A link's query, as pairs of a name and a value.
pub type Values = Vec<(String, String)>;

/// Why a share link cannot be opened. Each message is a clause.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum LinkError {
    #[error("it is longer than {MAX_LEN} characters")]
    TooLong,
    #[error("it was made by a newer version of this page")]
    NewerVersion,
}

/// Writes a share link, from its `#` on.
pub fn href<'a>(route: &Route, values: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    query.append_pair("v", VERSION);
    query.extend_pairs(values);
    format!("{}?{}", route.href(), query.finish())
}

/// A link that opens a frame in Signal.
pub fn to_signal(frame: &Frame, mode: Mode) -> String {
    let line = frame.to_string();
    let baud = mode.baud().to_string();
    let unusual_baud = (mode != Mode::default()).then_some(("baud", baud.as_str()));
    href(&Route::Signal, [("packet", line.as_str())].into_iter().chain(unusual_baud))
}

/// Reads a link's query, and leaves out its version. A plain route has no values.
pub fn read(query: &str) -> Result<Values, LinkError> {
    if query.len() > MAX_LEN {
        return Err(LinkError::TooLong);
    }
    let mut values = Values::new();
    for (name, value) in form_urlencoded::parse(query.trim_start_matches('?').as_bytes()).into_owned() {
        if name != "v" {
            values.push((name, value));
        } else if value != VERSION {
            return Err(LinkError::NewerVersion);
        }
    }
    Ok(values)
}

/// The value with this name.
pub fn value<'a>(values: &'a Values, name: &str) -> Option<&'a str> {
    values.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
}

/// Calls `open` when the component is first shown, and whenever another link to it is followed.
#[hook]
pub fn use_link<R: 'static, F: FnOnce(Result<Values, LinkError>) -> R>(open: F) -> std::rc::Rc<R> {
    let query = use_location().map(|location| location.query_str().to_string()).unwrap_or_default();
    use_memo(query, |query| open(read(query)))
}

/// Fuzzing input: the fixture's links to one screen, mutated at random, as routes and values.
/// There are 100 rounds, and more for as long as `FUZZ_SECONDS` says, which `scripts/fuzz` sets.
#[cfg(test)]
pub fn damaged(screen: &str) -> impl Iterator<Item = (&'static str, Values)> {
    const SCRAPS: [&str; 16] =
        ["", "&", "=", "%", "%00", "%FF", "%3A", "%2C", "-", ".", "9", "0", "e9", "NaN", "é", "&baud=9600"];
    let stored = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/links-1.txt"));
    let links: Vec<_> = stored.lines().filter(|link| link.starts_with(screen)).collect();
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(seconds);
    let began = std::time::Instant::now();
    let rounds = (0..).take_while(move |&round| round < 100 || began.elapsed().as_secs() < seconds);
    rounds.filter_map(move |_| {
        let (route, query) = rng.choice(&links).unwrap().split_once('?').unwrap();
        let mut pieces: Vec<_> = query.split_inclusive(|_| true).collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..pieces.len());
            pieces[at] = rng.choice(SCRAPS).unwrap();
        }
        Some((route, read(&pieces.concat()).ok()?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_survives_a_link() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let letter = |_| if rng.bool() { rng.char('\0'..='\x7f') } else { rng.char(..) };
            let text: String = (0..40).map(letter).collect();
            let link = href(&Route::Signal, [("packet", &text[..])]);
            assert!(link.bytes().all(|byte| byte.is_ascii_graphic()));
            assert_eq!(read(link.split_once('?').unwrap().1), Ok(vec![("packet".into(), text)]));
        }
    }

    #[test]
    fn newer_and_oversized_links_are_refused() {
        assert_eq!(read("?v=2&packet=x"), Err(LinkError::NewerVersion));
        assert_eq!(read(&"x".repeat(MAX_LEN + 1)), Err(LinkError::TooLong));
    }
}
