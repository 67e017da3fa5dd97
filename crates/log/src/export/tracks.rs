//! GPX and KML: where each station is, and where it has been.

use super::text::xml;
use crate::json::iso_time;
use crate::{Fix, HeardStation, Network};

fn placed(network: &Network) -> impl Iterator<Item = (&HeardStation, &Fix)> {
    network.stations().filter_map(|station| Some((station, station.track.last()?)))
}

/// A GPX file with a waypoint for each station, and a track for each that has moved.
pub fn gpx(network: &Network) -> String {
    let point = |tag: &str, fix: &Fix, more: &str| {
        let height = fix.altitude_m.map(|metres| format!("<ele>{metres:.1}</ele>")).unwrap_or_default();
        let time =
            fix.time_ms.and_then(iso_time).map(|time| format!("<time>{time}</time>")).unwrap_or_default();
        let north = fix.coordinates.latitude();
        let east = fix.coordinates.longitude();
        format!("<{tag} lat=\"{north:.6}\" lon=\"{east:.6}\">{height}{time}{more}</{tag}>\n")
    };
    let waypoints = placed(network).map(|(station, fix)| {
        point(
            "wpt",
            fix,
            &format!("<name>{}</name><desc>{}</desc>", xml(&station.name), xml(&station.comment)),
        )
    });
    let tracks = network.stations().filter(|station| station.has_moved()).map(|station| {
        let points: String = station.track.iter().map(|fix| point("trkpt", fix, "")).collect();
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
