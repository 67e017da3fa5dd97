//! Gives each track a colour that its neighbours do not have.

use std::collections::HashMap;

use aprs_packet::aprs::Coordinates;

/// A new track is compared with this many of those before it. Among more, no choice of colours would help.
const NEIGHBOURS_SEARCHED: usize = 300;

/// A track keeps its colour once it has one, however the stations move.
#[derive(Default)]
pub struct TrackColours {
    by_name: HashMap<String, usize>,
    /// Where each track was when it got its colour.
    given: Vec<(Coordinates, usize)>,
}

impl TrackColours {
    /// How many colours there are.
    pub const COUNT: usize = 8;

    /// The number of a station's colour. A new station gets the colour whose nearest track is farthest from it.
    pub fn of(&mut self, name: &str, place: Coordinates) -> usize {
        if let Some(&colour) = self.by_name.get(name) {
            return colour;
        }
        let shrink = place.latitude().to_radians().cos();
        let mut nearest = [f64::INFINITY; Self::COUNT];
        for &(other, colour) in self.given.iter().rev().take(NEIGHBOURS_SEARCHED) {
            nearest[colour] = nearest[colour].min(crate::towns::flat_distance(place, other, shrink));
        }
        let colour =
            (0..Self::COUNT).rev().max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or_default();
        self.by_name.insert(name.into(), colour);
        self.given.push((place, colour));
        colour
    }
}
