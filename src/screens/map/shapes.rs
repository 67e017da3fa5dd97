//! What is drawn for a station besides its track: an area, a bearing, a storm's reach, a landing.

use aprs_log::{HeardStation, Landing};
use aprs_packet::aprs::{Bearing, Coordinates, Detail};

use crate::components::{Shape, point};

/// For a bearing that gives no range.
const USUAL_RANGE_KM: f64 = 30.0;

/// Places at one distance, over some degrees about a bearing.
fn arc(centre: Coordinates, km: f64, bearing: f64, width: f64) -> impl Iterator<Item = Coordinates> {
    (-24..=24).map(move |step| centre.moved(km, bearing + width * f64::from(step) / 48.0))
}

fn line(kind: &'static str, places: impl IntoIterator<Item = Coordinates>) -> Shape {
    Shape { kind, points: places.into_iter().map(point).collect(), ..Shape::default() }
}

fn area(kind: &'static str, places: impl IntoIterator<Item = Coordinates>) -> Shape {
    Shape { closed: true, filled: true, ..line(kind, places) }
}

fn beam(place: Coordinates, bearing: &Bearing) -> Vec<Shape> {
    let km = bearing.range_km.unwrap_or(USUAL_RANGE_KM);
    let wedge = |width| area("beam", arc(place, km, bearing.degrees, width).chain([place]));
    let middle = line("bearing", [place, place.moved(km, bearing.degrees)]);
    bearing.beamwidth_deg.map(wedge).into_iter().chain([middle]).collect()
}

pub fn of(station: &HeardStation, landing: Option<Landing>) -> Vec<Shape> {
    let Some(place) = station.place() else { return Vec::new() };
    match (&station.detail, landing) {
        (Some(Detail::Area(area)), _) => {
            let points = area.outline(place);
            let closed = points.len() > 2;
            vec![Shape { kind: "area", points, colour: Some(area.colour), closed, filled: area.is_filled }]
        }
        (Some(Detail::Bearing(bearing)), _) => beam(place, bearing),
        (Some(Detail::Storm(storm)), _) => {
            let radii = [storm.gale_radius_km, storm.storm_radius_km, storm.hurricane_radius_km];
            radii.into_iter().flatten().map(|km| area("storm", arc(place, km, 0.0, 360.0))).collect()
        }
        (_, Some(landing)) => {
            vec![
                area("landing", arc(landing.place, landing.radius_km, 0.0, 360.0)),
                line("fall", landing.path),
            ]
        }
        _ => Vec::new(),
    }
}
