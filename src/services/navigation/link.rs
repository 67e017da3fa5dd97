//! Share links: a route, then `?v=1` and named values. They sit after the `#`, which no server sees.

use yew::prelude::*;
use yew_router::hooks::use_location;

use super::Route;

const VERSION: &str = "1";
/// Several times the longest packet that a link may carry, with every byte escaped.
const MAX_LEN: usize = 32_000;

pub type Values = Vec<(String, String)>;

/// The part of a link from its `#` on.
pub fn href<'a>(route: &Route, values: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    format!("{}?{}", route.href(), query.append_pair("v", VERSION).extend_pairs(values).finish())
}

/// The values in a link's query, of which a plain route has none.
pub fn read(query: &str) -> Result<Values, String> {
    if query.len() > MAX_LEN {
        return Err(format!("it is longer than {MAX_LEN} characters"));
    }
    let pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes()).into_owned();
    let (versions, values): (Values, Values) = pairs.partition(|(name, _)| name == "v");
    match versions.iter().find(|(_, version)| version != VERSION) {
        Some(_) => Err("it was made by a newer version of this page".into()),
        None => Ok(values),
    }
}

/// Calls `open` when the component is first shown, and whenever another link to it is followed.
#[hook]
pub fn use_link<R: 'static, F: FnOnce(Result<Values, String>) -> R>(open: F) -> std::rc::Rc<R> {
    let query = use_location().map(|location| location.query_str().to_string()).unwrap_or_default();
    use_memo(query, |query| open(read(query)))
}

/// Stored links to one screen with random damage, as routes and values. `scripts/fuzz` keeps them coming for longer.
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
        assert!(read("?v=2&packet=x").unwrap_err().contains("newer"));
        assert!(read(&"x".repeat(MAX_LEN + 1)).unwrap_err().contains("longer"));
    }
}
