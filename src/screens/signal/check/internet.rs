//! Will it reach the internet? What the packet itself says of that.

use aprs_log::{Entry, Prospect, is_station, prospects};
use aprs_packet::aprs;
use aprs_packet::ax25::Frame;
use aprs_packet::tnc2::Packet;
use yew::prelude::*;

use super::trials::Trial;

pub const QUESTION: &str = "Will it reach the internet?";

pub struct Outlook {
    pub answer: &'static str,
    pub reasons: Vec<String>,
    /// The reason that matters most, if it calls for a change.
    pub first_change: Option<String>,
    /// The packet that is judged, unless that is the chosen transmission's.
    logged: Option<String>,
}

impl Outlook {
    /// Of the chosen transmission's packet, or else of the station's latest in the log. `None` if there is neither.
    pub fn new(trial: Option<&Trial>, callsign: &str, log: &[Entry]) -> Option<Self> {
        let Some(trial) = trial else {
            let is_own =
                |packet: &&Packet| !callsign.trim().is_empty() && is_station(callsign, &packet.source);
            let packet = log.iter().rev().map(Entry::packet).find(is_own)?;
            return Some(Self { logged: Some(packet.to_string()), ..Self::of(packet, log) });
        };
        let frame: Frame = trial.intended.as_ref().or(trial.packet.as_ref())?.parse().ok()?;
        let packet = Packet::from(&frame);
        if trial.intended.is_none() {
            return Some(Self::of(&packet, log));
        }
        Some(Self { answer: "No, since an iGate cannot decode it as it is sent.", ..Self::of(&packet, &[]) })
    }

    fn of(packet: &Packet, log: &[Entry]) -> Self {
        let prospects = prospects(packet, log);
        let fatal = prospects.iter().find(|prospect| prospect.is_fatal());
        let violations = aprs::skim(packet).violations;
        let broken_rules: Vec<_> =
            violations.iter().map(|violation| format!("The packet breaks a rule: {violation}.")).collect();
        let answer = match (fatal, broken_rules.is_empty()) {
            (Some(_), _) => "No.",
            (None, true) => "Yes, if an iGate hears it. Nothing in the packet bars it.",
            (None, false) => "Yes, if an iGate hears it, but it may be misread.",
        };
        let first_change = fatal.map(Prospect::to_string).or(broken_rules.first().cloned());
        let reasons = prospects.iter().map(Prospect::to_string).chain(broken_rules).collect();
        Self { answer, reasons, first_change, logged: None }
    }

    pub fn view(&self) -> Html {
        html! {
            <section class="panel" aria-label={QUESTION}>
                <h2>{ QUESTION }</h2>
                if let Some(packet) = &self.logged {
                    <p class="hint">{ "Its latest packet in the log, whose sound is not kept:" }</p>
                    <code class="line">{ packet }</code>
                }
                <p>
                    <strong>{ self.answer }</strong>
                </p>
                for reason in &self.reasons { <p>{ reason }</p> }
            </section>
        }
    }
}
