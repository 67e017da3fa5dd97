//! How the chosen packet sounded.

use std::rc::Rc;

use aprs_modem::Fx25;
use aprs_probe::{Analysis, Clip, Finding, Measurements};
use yew::prelude::*;

use crate::components::signed;
use crate::services::log;

/// What there is of a packet's own audio.
#[derive(Clone)]
pub enum Audio {
    Here(Rc<Clip>),
    /// It is being read from its file.
    Coming,
    InClosedFile,
    Unreadable,
    Gone,
}

impl PartialEq for Audio {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Here(own), Self::Here(other)) => Rc::ptr_eq(own, other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The packet's place in the log.
    pub index: usize,
    pub audio: Audio,
}

/// Just as the Signal screen does, so that the two agree.
fn examine(clip: &Clip) -> Option<(Measurements, Vec<Finding>)> {
    let analysis = match clip.without_echo() {
        Some(cleaned) => Analysis::assuming_keyed(&cleaned)?,
        None => Analysis::new(clip)?,
    };
    let findings = analysis.findings(clip.room());
    Some((analysis.measured, findings))
}

#[component]
pub fn Reception(Props { index, audio }: &Props) -> Html {
    let log = log::current();
    let examined =
        use_memo(audio.clone(), |audio| if let Audio::Here(clip) = audio { examine(clip) } else { None });
    let Some(signal) = log.entries().get(*index).and_then(|entry| entry.signal.as_ref()) else {
        return Html::default();
    };
    let lead = match audio {
        _ if examined.is_some() => "Level",
        Audio::Here(_) | Audio::Coming => "Estimated level",
        Audio::InClosedFile => "Open its recording again to measure it. Estimated level",
        Audio::Unreadable => "Its recording can no longer be read. Estimated level",
        Audio::Gone => "Its audio is no longer kept. Estimated level",
    };
    let ([level, twist, snr], faults) = match &*examined {
        Some((it, faults)) => ([it.level_dbfs, it.twist_db, it.snr_db].map(f64::from), &faults[..]),
        None => ([signal.level_dbfs, signal.twist_db, signal.snr_db], &[][..]),
    };
    let twist = signal.mode.tones().map(|_| format!(" twist {} dB,", signed(twist))).unwrap_or_default();
    html! {
        <>
            <p class="hint">
                { format!("{}. {lead} {} dBFS,{twist} signal to noise {snr:.1} dB.", signal.mode, signed(level)) }
                { signal.fx25.as_deref().map(correction) }
                if signal.echo_removed { { " It decoded after the room's echo was removed." } }
                if signal.repaired {
                    { " Its FCS was valid only after a few uncertain bits were flipped, so there is a small \
                       chance of an error." }
                }
            </p>
            // Folded, since a real signal can have enough faults to push the bytes out of view.
            if let Some(first) = faults.first() {
                <details class="failures notice warning">
                    <summary>
                        <strong>{ "Other receivers may lose this packet." }</strong>
                        { format!(" {first}") }
                    </summary>
                    for fault in faults {
                        <p><strong>{ format!("{fault}.") }</strong>{ " " }{ fault.advice() }</p>
                    }
                </details>
            }
        </>
    }
}

fn correction(block: &Fx25) -> String {
    let outcome = match (block.corrected_bytes, block.damaged.len()) {
        (0, _) => "which were not needed".into(),
        (1, 0) => "which corrected 1 byte outside the frame".into(),
        (1, _) => "which corrected 1 byte, ringed below".into(),
        (count, 0) => format!("which corrected {count} bytes outside the frame"),
        (count, _) => format!("which corrected {count} bytes; those of the frame are ringed below"),
    };
    format!(" It came in FX.25 with {} check bytes, {outcome}.", block.check_bytes.get())
}
