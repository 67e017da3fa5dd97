//! Share links: a route, then `?v=1` and named values. They sit after the `#`, which no server sees.

use gloo::utils::window;
use yew::prelude::*;
use yew_router::hooks::use_location;

use crate::app::Route;

const VERSION: &str = "1";
/// Several times the longest packet that a link may carry, with every byte escaped.
const MAX_LEN: usize = 32_000;

pub type Values = Vec<(String, String)>;

/// The part of a link from its `#` on.
pub fn href<'a>(route: &Route, values: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    format!("{}?{}", route.href(), query.append_pair("v", VERSION).extend_pairs(values).finish())
}

/// A whole link to this copy of the page.
pub fn absolute(href: &str) -> String {
    let here = window().location().href().unwrap_or_default();
    format!("{}{href}", here.split('#').next().unwrap_or_default())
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
