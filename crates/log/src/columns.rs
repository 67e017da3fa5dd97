//! The columns of the CSV export.

/// Most are fields of the JSON object. Programs count columns, so a new one goes at the end.
#[rustfmt::skip]
pub(crate) const COLUMNS: &[&str] = &[
    "time", "source", "destination", "path", "type", "name", "latitude", "longitude", "altitude_m", "speed_kmh",
    "course_deg", "symbol", "temperature_c", "humidity_pct", "pressure_hpa", "addressee", "text", "comment", "tnc2",
    "relayed_by",
    "wind_direction_deg", "wind_speed_kmh", "wind_gust_kmh",
    "rain_1h_mm", "rain_24h_mm", "rain_since_midnight_mm", "snow_24h_mm", "luminosity_wm2",
    "sequence", "analog_1", "analog_2", "analog_3", "analog_4", "analog_5", "digital",
    "time_s", "level_dbfs", "twist_db", "snr_db", "repaired", "echo_removed", "baud",
    "fx25_check_bytes", "fx25_corrected_bytes", "fx25_corrected_at",
    "warnings", "millisecond", "frame_note", "signal_faults",
];

/// Exports that end with this column have no guard after a semicolon.
pub(crate) const PACKET_COLUMN: &str = "tnc2";
