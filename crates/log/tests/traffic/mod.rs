//! Made-up traffic with all that makes order matter.

use aprs_log::{Entry, Provenance};

/// 2026-12-20 00:00 UTC.
pub const MIDNIGHT_S: i64 = 1_797_724_800;

pub fn entry(second: i64, line: &str) -> Entry {
    Entry::parse(line.as_bytes(), Some(1000 * (MIDNIGHT_S + second)), Provenance::Import).unwrap()
}

/// Two days, with late and digipeated copies, shared times, objects that come and go, messages and telemetry.
pub fn busy(rng: &mut fastrand::Rng) -> Vec<Entry> {
    let mut log = Vec::new();
    for second in (0..130).map(|step| 40_000 + 30 * step) {
        let step = (second - 40_000) / 30;
        let metres = if step < 100 { 150 * step } else { 15_000 - 300 * (step - 100) };
        let line = format!(
            "/{}h50{:05.2}N/01000.00EO/A={:06}",
            stamp(second),
            step as f64 / 10.0,
            metres * 328 / 100
        );
        log.push(entry(second + rng.i64(0..3), &format!("Q1SKY-11>APRS,WIDE2-2:{line}")));
        if rng.bool() {
            log.push(entry(second + rng.i64(3..3000), &format!("Q1SKY-11>APRS,Q9DIG*,WIDE2-1:{line}")));
        }
    }
    for _ in 0..300 {
        let second = rng.i64(0..2) * 86_400 + 60 * rng.i64(600..700);
        let station = rng.u8(2..5);
        let other = rng.u8(2..5);
        let number = rng.u8(1..4);
        let place = format!("50{:02}.00N/010{:02}.00E", rng.u8(..4), rng.u8(..4));
        let info = match rng.u8(..12) {
            0 => format!(">status {number}"),
            1 => format!(";AID      *201200z{place}A"),
            2 => format!(";AID      _201200z{place}A"),
            3 => format!(":Q{other}AB     :hello {number}{{{number}"),
            4 => format!(":q{other}ab     :ack{number}"),
            5 => format!(":Q{other}AB     :PARM.Name {number}"),
            6 => format!("T#00{number},{number},2,3,4,5,00000000"),
            7 => format!("!{place}_220/008g014t05{number}"),
            8 => format!("/{}h{place}>", stamp(second - rng.i64(0..5000))),
            _ => format!("!{place}>comment {number}"),
        };
        log.push(entry(second, &format!("Q{station}AB>APRS:{info}")));
    }
    log
}

fn stamp(second: i64) -> String {
    format!("{:02}{:02}{:02}", second / 3600 % 24, second / 60 % 60, second % 60)
}
