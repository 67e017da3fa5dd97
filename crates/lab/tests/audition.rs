//! The classic receivers' margins.

use aprs_lab::{Audition, Channel, Margin, RATE};
use aprs_modem::Modulator;
use aprs_packet::ax25::Frame;

fn margins(channel: Channel) -> [Margin; 3] {
    let frame = "N0CALL>APRS:>A beacon of about the usual length".parse::<Frame>().unwrap().emit();
    let sent: Vec<f32> = Modulator::new(RATE).transmit(&frame).collect();
    let samples: Vec<f32> = channel.carry(&sent, 1).iter().map(|sample| sample / 20.0).collect();
    Audition::new(RATE, samples, sent.len() / 4..sent.len() * 3 / 4, Some(frame)).margins()
}

#[test]
fn a_perfect_signal_has_the_margin_of_one_at_any_level() {
    for margin in margins(Channel::default()) {
        assert!(
            (margin.db.unwrap() - margin.perfect_db).abs() < 1.5 && margin.perfect_db > 10.0,
            "{margin:?}"
        );
    }
}

#[test]
fn a_fault_costs_margin_and_then_the_frame() {
    let [two_filters, ..] = margins(Channel { twist_db: -6.0, ..Channel::default() });
    assert!(two_filters.db.unwrap() < two_filters.perfect_db - 1.0, "{two_filters:?}");
    let too_fast = margins(Channel { clock_error_pct: 15.0, ..Channel::default() });
    assert_eq!(too_fast.map(|margin| margin.db), [None; 3]);
}
