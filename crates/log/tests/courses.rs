//! Courses from GPX and KML.

use aprs_log::{Course, NotACourse};

const GPX: &str = r#"<?xml version="1.0"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="50.5" lon="10"><name>Café &lt;b&gt;</name></wpt>
<trk><trkseg><trkpt lat="50" lon="10"/><trkpt lat="51" lon="-11"/></trkseg></trk>
<rte><rtept lat="1" lon="2"/><rtept lat="3" lon="4"/></rte>
</gpx>"#;

const KML: &str = r#"<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">
<Document><name>Race</name>
<Placemark><name><![CDATA[Café <b>]]></name><Point><coordinates>10,50.5,0</coordinates></Point></Placemark>
<Placemark><LineString><coordinates>
  10, 50, 0
  -11,51
</coordinates></LineString></Placemark>
<Placemark><gx:Track><gx:coord>2 1 0</gx:coord><gx:coord>4 3 0</gx:coord></gx:Track></Placemark>
</Document></kml>"#;

#[test]
fn gpx_and_kml_give_one_course_in_any_encoding() {
    let course = Course::parse(GPX.as_bytes()).unwrap();
    assert_eq!((course.lines.len(), course.lines[0][1].longitude()), (2, -11.0));
    assert_eq!(course.waypoints[0].name, "Café <b>");
    for text in [GPX, KML] {
        let utf_16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin_1 = text.chars().map(|c| c as u8).collect();
        let windows = format!("\u{FEFF}\r\n{}", text.replace('\n', "\r\n")).into_bytes();
        for file in [utf_16, latin_1, windows] {
            assert_eq!(Course::parse(&file).as_ref(), Ok(&course));
        }
    }
}

#[test]
fn a_file_that_is_no_course_is_refused_with_its_cause() {
    let refusal = |file: &str| Course::parse(file.as_bytes()).unwrap_err();
    assert_eq!(refusal("PK\x03\x04"), NotACourse::Zipped);
    assert_eq!(refusal("<svg/>"), NotACourse::OtherXml);
    assert_eq!(refusal("<gpx><trk><trkseg/></trk></gpx>"), NotACourse::Empty);
    assert_eq!(refusal(&GPX.replace("\"51\"", "\"91\"")), NotACourse::BadPosition(4));
    assert!(matches!(refusal(&GPX[..200]), NotACourse::BadXml(_)));
    assert_eq!(
        refusal(&format!("<gpx>{}</gpx>", r#"<wpt lat="1" lon="1"/>"#.repeat(2001))),
        NotACourse::TooManyParts
    );
}

#[test]
fn a_long_track_is_thinned_and_keeps_its_ends() {
    let points: String = (0..=30_001).map(|step| format!("{},50 ", f64::from(step) / 1000.0)).collect();
    let kml = format!("<kml><LineString><coordinates>{points}</coordinates></LineString></kml>");
    let line = &Course::parse(kml.as_bytes()).unwrap().lines[0];
    assert!((7000..=Course::MAX_POINTS).contains(&line.len()));
    assert_eq!((line[0].longitude(), line.last().unwrap().longitude()), (0.0, 30.001));
}

#[test]
fn a_damaged_file_never_panics() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut refused_count = 0;
    for _ in 0..3000 {
        let mut file = rng.choice([GPX, KML]).unwrap().as_bytes().to_vec();
        let at = rng.usize(..file.len());
        file[at] = rng.choice(*b"<>,. -9e\"\xff").unwrap();
        refused_count += usize::from(Course::parse(&file).is_err());
    }
    assert!(refused_count > 1000);
}
