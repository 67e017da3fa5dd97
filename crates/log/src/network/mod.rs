//! What the stations in a log have said: tracks, measurements and conversations.
//!
//! Each packet is filed under its station as it comes. A station is worked out when it is asked for, from its
//! packets in order of time, so the order of the log does not matter.

mod messages;
mod report;
mod series;
mod station;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use aprs_packet::aprs::{MessageBody, Payload, canonical};
pub use messages::HeardMessage;
use messages::MessageCopy;
use report::{Order, Report};
use series::Definitions;
pub use series::Series;
pub use station::HeardStation;

use crate::moment::Stamper;
use crate::{Entry, Period};

/// A station's packets, and what has been made of them.
#[derive(Default)]
struct Dossier {
    reports: Vec<Report>,
    /// Holds `None` if no report is within the network's period.
    station: OnceLock<Option<HeardStation>>,
}

/// The stations and messages of a log.
#[derive(Default)]
pub struct Network {
    dossiers: BTreeMap<String, Dossier>,
    /// By the canonical name of the station that they are for, which may not have been heard.
    definitions: BTreeMap<String, Definitions>,
    /// Of objects, which may have lower case. Definitions apply to those too.
    odd_names: BTreeSet<String>,
    message_copies: Vec<MessageCopy>,
    messages: OnceLock<Vec<HeardMessage>>,
    stamper: Stamper,
    period: Period,
}

impl<'a> FromIterator<&'a Entry> for Network {
    fn from_iter<T: IntoIterator<Item = &'a Entry>>(entries: T) -> Self {
        let mut network = Self::default();
        for entry in entries {
            network.add(entry);
        }
        network
    }
}

impl Network {
    /// Takes in the entries that a growing log has gained.
    pub fn catch_up(&mut self, log: &[Entry]) {
        for entry in log.iter().skip(self.stamper.count()) {
            self.add(entry);
        }
    }

    /// Takes in one more entry.
    pub fn add(&mut self, entry: &Entry) {
        let index = self.stamper.count();
        let order = Order::of(entry, self.stamper.stamp(entry));
        let name = entry.station_name();
        if name != canonical(&name) {
            self.odd_names.insert(name.clone());
        }
        let dossier = self.dossiers.entry(name).or_default();
        dossier.reports.push(Report::of(entry, index, order));
        dossier.station.take();

        let Payload::Message(message) = entry.reading().payload.innermost() else { return };
        if let MessageBody::Definition(definition) = &message.body {
            let name = canonical(&message.addressee);
            for spelling in self.odd_names.iter().filter(|odd| odd.eq_ignore_ascii_case(&name)).chain([&name])
            {
                self.dossiers.get_mut(spelling).map(|dossier| dossier.station.take());
            }
            self.definitions.entry(name).or_default().add(definition, order);
        } else {
            self.message_copies.push(MessageCopy::of(entry, message, order));
            self.messages.take();
        }
    }

    /// Shows only what was heard within a period, until this is called again. Nothing is forgotten, and only the
    /// stations that gain or lose a packet are worked out anew. Telemetry definitions hold whenever they were sent.
    pub fn limit_to(&mut self, period: Period) {
        let before = std::mem::replace(&mut self.period, period);
        if before == period {
            return;
        }
        let has_crossed = |order: Order| before.contains(order.moment) != period.contains(order.moment);
        for dossier in self.dossiers.values_mut() {
            if dossier.reports.iter().any(|report| has_crossed(report.order)) {
                dossier.station.take();
            }
        }
        self.messages.take();
    }

    /// In order of name.
    pub fn stations(&self) -> impl Iterator<Item = &HeardStation> {
        self.dossiers.iter().filter_map(|(name, dossier)| self.work_out(name, dossier))
    }

    /// One station. A callsign may be in any case.
    pub fn station(&self, name: &str) -> Option<&HeardStation> {
        let found =
            self.dossiers.get_key_value(name).or_else(|| self.dossiers.get_key_value(&canonical(name)));
        found.and_then(|(name, dossier)| self.work_out(name, dossier))
    }

    /// A station's conversations, by who they are with.
    pub fn threads(&self, name: &str) -> BTreeMap<&str, Vec<&HeardMessage>> {
        let name = canonical(name);
        let messages = self.messages.get_or_init(|| messages::collate(&self.message_copies, self.period));
        let mut threads = BTreeMap::<_, Vec<_>>::new();
        for heard in messages.iter().filter(|heard| heard.from == name || heard.to == name) {
            let peer = if heard.from == name { &heard.to } else { &heard.from };
            threads.entry(peer.as_str()).or_default().push(heard);
        }
        threads
    }

    fn work_out<'a>(&self, name: &str, dossier: &'a Dossier) -> Option<&'a HeardStation> {
        let work_out = || {
            let mut reports: Vec<_> =
                dossier.reports.iter().filter(|report| self.period.contains(report.order.moment)).collect();
            report::sort(&mut reports);
            let definitions = || self.definitions.get(&canonical(name)).cloned().unwrap_or_default();
            (!reports.is_empty()).then(|| HeardStation::of(name, &reports, definitions()))
        };
        dossier.station.get_or_init(work_out).as_ref()
    }
}
