//! A course to lay under the stations, such as the route of a race: lines and named places from GPX or KML.

use aprs_packet::aprs::Coordinates;
use aprs_packet::{lines, text};
use roxmltree::{Document, Node};

/// The longest name of a waypoint that is kept, in characters.
const MAX_NAME_LEN: usize = 40;

/// Why a file gives no course. Each message is a sentence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotACourse {
    /// A KMZ file is a zip archive.
    #[error("It is a KMZ or another zip archive. Unzip it, and open the KML file that is inside.")]
    Zipped,
    /// With the XML parser's message.
    #[error("It is not GPX or KML, or is cut short: {0}.")]
    BadXml(String),
    /// It is XML of another kind.
    #[error("It is XML, but not GPX or KML.")]
    OtherXml,
    /// With the line of the file that has the position.
    #[error("The position on line {0} cannot be read.")]
    BadPosition(u32),
    /// It is valid, and has nothing to draw.
    #[error("It has no track, route or waypoint.")]
    Empty,
    /// It has more than [`Course::MAX_PARTS`].
    #[error("It has more than {} lines and waypoints.", Course::MAX_PARTS)]
    TooManyParts,
}

/// A named place on a course.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Waypoint {
    /// Safe to print, and perhaps empty.
    pub name: String,
    /// Where it is.
    pub place: Coordinates,
}

/// What a GPX or KML file draws.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Course {
    /// Tracks, routes and the outlines of areas.
    pub lines: Vec<Vec<Coordinates>>,
    /// Checkpoints and the like.
    pub waypoints: Vec<Waypoint>,
}

impl Course {
    /// The largest file that should be given to [`parse`](Self::parse).
    pub const MAX_FILE_LEN: usize = 20 << 20;
    /// The most lines and waypoints together.
    pub const MAX_PARTS: usize = 2000;
    /// Lines with more points than this between them are thinned evenly.
    pub const MAX_POINTS: usize = 10_000;

    /// Reads GPX or KML, in UTF-8, UTF-16 or Latin-1.
    pub fn parse(file: &[u8]) -> Result<Self, NotACourse> {
        if file.starts_with(b"PK") {
            return Err(NotACourse::Zipped);
        }
        let xml = text::decode(&lines::normalise(file));
        let document = Document::parse(xml.trim_start())
            .map_err(|error| NotACourse::BadXml(text::escape(error.to_string().as_bytes())))?;
        if !matches!(document.root_element().tag_name().name(), "gpx" | "kml") {
            return Err(NotACourse::OtherXml);
        }
        let mut course = Self::default();
        for node in document.descendants() {
            course.add(node)?;
            if course.lines.len() + course.waypoints.len() > Self::MAX_PARTS {
                return Err(NotACourse::TooManyParts);
            }
        }
        course.lines.retain(|line| line.len() > 1);
        course.thin();
        if course == Self::default() { Err(NotACourse::Empty) } else { Ok(course) }
    }

    fn add(&mut self, node: Node) -> Result<(), NotACourse> {
        let line_of = |name, read: fn(Node) -> Result<Coordinates, NotACourse>| {
            children(node, name).map(read).collect::<Result<Vec<_>, _>>()
        };
        match node.tag_name().name() {
            "trkseg" => self.lines.push(line_of("trkpt", gpx_place)?),
            "rte" => self.lines.push(line_of("rtept", gpx_place)?),
            "wpt" => self.waypoints.push(Waypoint { name: name_of(node), place: gpx_place(node)? }),
            "Track" => self.lines.push(line_of("coord", kml_track_place)?),
            "LineString" | "LinearRing" => self.lines.push(kml_places(node)?),
            "Point" => {
                let placemark = node.ancestors().find(|parent| parent.tag_name().name() == "Placemark");
                let name = placemark.map(name_of).unwrap_or_default();
                self.waypoints.extend(kml_places(node)?.first().map(|&place| Waypoint { name, place }));
            }
            _ => {}
        }
        Ok(())
    }

    /// Keeps every so many points of each line, and its last.
    fn thin(&mut self) {
        let step = self.lines.iter().map(Vec::len).sum::<usize>().div_ceil(Self::MAX_POINTS);
        for line in &mut self.lines {
            let last = line.len() - 1;
            let kept = line.iter().enumerate().filter(|(index, _)| index % step == 0 || *index == last);
            *line = kept.map(|(_, &place)| place).collect();
        }
    }
}

/// Files differ in their namespaces, so only the local name counts.
fn children<'a, 'input>(node: Node<'a, 'input>, name: &str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

fn name_of(node: Node) -> String {
    let name = children(node, "name").find_map(|name| name.text()).unwrap_or_default();
    let words = name.split_whitespace().collect::<Vec<_>>().join(" ");
    text::escape(words.chars().take(MAX_NAME_LEN).collect::<String>().as_bytes())
}

fn place(node: Node, latitude: Option<&str>, longitude: Option<&str>) -> Result<Coordinates, NotACourse> {
    let degrees = |text: Option<&str>| text?.trim().parse().ok();
    let place = degrees(latitude)
        .zip(degrees(longitude))
        .and_then(|(north, east)| Coordinates::new(north, east).ok());
    place.ok_or_else(|| NotACourse::BadPosition(node.document().text_pos_at(node.range().start).row))
}

fn gpx_place(node: Node) -> Result<Coordinates, NotACourse> {
    place(node, node.attribute("lat"), node.attribute("lon"))
}

/// KML gives the longitude first.
fn kml_place<'a>(node: Node, mut numbers: impl Iterator<Item = &'a str>) -> Result<Coordinates, NotACourse> {
    let longitude = numbers.next();
    place(node, numbers.next(), longitude)
}

fn kml_track_place(node: Node) -> Result<Coordinates, NotACourse> {
    kml_place(node, node.text().unwrap_or_default().split_whitespace())
}

fn kml_places(geometry: Node) -> Result<Vec<Coordinates>, NotACourse> {
    let Some(node) = children(geometry, "coordinates").next() else { return Ok(Vec::new()) };
    // Spaces part the places, but Google Earth also accepts them beside a comma.
    let tight = node.text().unwrap_or_default().split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight.split_whitespace().map(|numbers| kml_place(node, numbers.split(','))).collect()
}
