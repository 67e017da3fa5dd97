//! GPX and KML: where each station is, and where it has been.

use super::text::xml;
use crate::json::iso_time;
use crate::{Fix, HeardStation, Network};

fn placed(network: &Network) -> impl Iterator<Item = (&HeardStation, &Fix)> {
    network.stations().filter_map(|station| Some((station, station.track.last()?)))
}

/// When each fix was made. Where only its late arrival is known, it gets the time of the next fix.
fn rising_times(track: &[Fix]) -> Vec<Option<i64>> {
    let mut times: Vec<_> = track.iter().map(Fix::sent_ms).collect();
    let mut next_ms = i64::MAX;
    for time_ms in times.iter_mut().rev().flatten() {
        next_ms = next_ms.min(*time_ms);
        *time_ms = next_ms;
    }
    times
}

/// A GPX file with a waypoint for each station, and a track for each that has moved.
pub fn gpx(network: &Network) -> String {
    let point = |tag: &str, fix: &Fix, time_ms: Option<i64>, more: &str| {
        let height = fix.altitude_m.map(|metres| format!("<ele>{metres:.1}</ele>")).unwrap_or_default();
        let time = time_ms.and_then(iso_time).map(|time| format!("<time>{time}</time>")).unwrap_or_default();
        let north = fix.coordinates.latitude();
        let east = fix.coordinates.longitude();
        format!("<{tag} lat=\"{north:.6}\" lon=\"{east:.6}\">{height}{time}{more}</{tag}>\n")
    };
    let waypoints = placed(network).map(|(station, fix)| {
        // A station that stands still repeats its one fix, and an object often its stamp too.
        let time_ms = if fix.has_seconds() { fix.sent_ms() } else { station.last_placed_ms() };
        point(
            "wpt",
            fix,
            time_ms,
            &format!("<name>{}</name><desc>{}</desc>", xml(&station.name), xml(&station.comment)),
        )
    });
    let tracks = network.stations().filter(|station| station.has_moved()).map(|station| {
        let times = rising_times(&station.track);
        let points: String =
            station.track.iter().zip(times).map(|(fix, ms)| point("trkpt", fix, ms, "")).collect();
        format!("<trk><name>{}</name><trkseg>\n{points}</trkseg></trk>\n", xml(&station.name))
    });
    document(
        r#"gpx version="1.1" creator="APRS Studio" xmlns="http://www.topografix.com/GPX/1/1""#,
        &waypoints.chain(tracks).collect::<String>(),
        "gpx",
    )
}

/// The same as [`gpx`], in KML.
pub fn kml(network: &Network) -> String {
    let geometry = |tag: &str, fixes: &[Fix]| {
        let mode =
            if fixes.iter().all(|fix| fix.altitude_m.is_some()) { "absolute" } else { "clampToGround" };
        let point = |fix: &Fix| {
            format!(
                "{:.6},{:.6},{:.1} ",
                fix.coordinates.longitude(),
                fix.coordinates.latitude(),
                fix.altitude_m.unwrap_or(0.0)
            )
        };
        let points: String = fixes.iter().map(point).collect();
        format!(
            "<{tag}><altitudeMode>{mode}</altitudeMode><coordinates>{}</coordinates></{tag}>",
            points.trim_end()
        )
    };
    let placemarks = placed(network).map(|(station, fix)| {
        let track = if station.has_moved() { geometry("LineString", &station.track) } else { String::new() };
        // Viewers show both as HTML, so what is left after the XML is undone has to be inert too.
        let name = xml(&station.name.replace('<', "‹"));
        let comment = xml(&xml(&station.comment));
        let place = geometry("Point", std::slice::from_ref(fix));
        format!(
            "<Placemark><name>{name}</name><description>{comment}</description>\
             <MultiGeometry>{place}{track}</MultiGeometry></Placemark>\n"
        )
    });
    document(
        r#"kml xmlns="http://www.opengis.net/kml/2.2""#,
        &format!("<Document>\n{}</Document>\n", placemarks.collect::<String>()),
        "kml",
    )
}

fn document(opening: &str, body: &str, closing: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{opening}>\n{body}</{closing}>\n")
}
