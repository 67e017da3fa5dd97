//! Names a place by the nearest town.

use aprs_packet::aprs::Coordinates;

use crate::{Unit, Units};

/// Nearer than this is in the town, and farther than that is at sea or in the wilds.
const WITHIN_KM: f64 = 1.5;
const FARTHEST_KM: f64 = 200.0;
const KM_PER_DEGREE: f64 = 111.2;

/// The nearest of the eight points of the compass.
pub(crate) fn compass(degrees: f64) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    POINTS[(degrees / 45.0).round() as usize % 8]
}

/// The square of a distance in degrees, where one of longitude is `shrink` times as long as one of latitude.
pub(crate) fn flat_distance(a: Coordinates, b: Coordinates, shrink: f64) -> f64 {
    let east = (a.longitude() - b.longitude()).abs();
    (a.latitude() - b.latitude()).powi(2) + (east.min(360.0 - east) * shrink).powi(2)
}

/// A gazetteer. The default one is empty.
#[derive(Default)]
pub struct Towns(
    /// From south to north.
    Vec<(Coordinates, Box<str>)>,
);

impl Towns {
    /// Reads lines of latitude and longitude in hundredths of a degree, and a name, with a space between them.
    pub fn parse(text: &str) -> Self {
        let town = |line: &str| {
            let mut fields = line.splitn(3, ' ');
            let mut degrees = || Some(f64::from(fields.next()?.parse::<i32>().ok()?) / 100.0);
            Some((Coordinates::new(degrees()?, degrees()?).ok()?, fields.next()?.into()))
        };
        let mut towns: Vec<_> = text.lines().filter_map(town).collect();
        towns.sort_unstable_by(|a: &(Coordinates, _), b| a.0.latitude().total_cmp(&b.0.latitude()));
        Self(towns)
    }

    /// Whether it has no town.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// "12 km north-east of Frederick", or "in Frederick". `None` far from any town.
    pub fn describe(&self, place: Coordinates, units: Units) -> Option<String> {
        let (town, name) = self.nearest(place)?;
        let (km, bearing) = town.course_to(place);
        if km < WITHIN_KM {
            return Some(format!("in {name}"));
        }
        let distance = Unit::Kilometre.convert(km, units);
        let unit = Unit::Kilometre.symbol(units);
        (km < FARTHEST_KM).then(|| format!("{distance:.0} {unit} {} of {name}", compass(bearing)))
    }

    /// Searches north and then south, until the difference in latitude alone is more than the best distance.
    fn nearest(&self, place: Coordinates) -> Option<&(Coordinates, Box<str>)> {
        let (south, north) =
            self.0.split_at(self.0.partition_point(|(town, _)| town.latitude() < place.latitude()));
        let shrink = place.latitude().to_radians().cos();
        let mut best_distance = (FARTHEST_KM / KM_PER_DEGREE).powi(2);
        let mut best = None;
        for way in [&mut north.iter() as &mut dyn Iterator<Item = &(Coordinates, _)>, &mut south.iter().rev()]
        {
            for town in way {
                if (town.0.latitude() - place.latitude()).powi(2) > best_distance {
                    break;
                }
                let distance = flat_distance(place, town.0, shrink);
                if distance < best_distance {
                    best_distance = distance;
                    best = Some(town);
                }
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_named_by_the_nearest_town_even_across_the_date_line() {
        let towns = Towns::parse("5000 1000 Big Town\n5030 1000 Hamlet\n-1680 17995 Isle\nrubbish");
        let name = |text: &str, units| towns.describe(text.parse().unwrap(), units);
        assert_eq!(name("50.076, 10.119", Units::Metric).unwrap(), "12 km north-east of Big Town");
        assert_eq!(name("50.301, 10", Units::Metric).unwrap(), "in Hamlet");
        assert_eq!(name("-16.8, -179.9", Units::Imperial).unwrap(), "10 mi east of Isle");
        assert_eq!(name("50, 20", Units::Metric), None);
    }
}
