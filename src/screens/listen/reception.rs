//! How the chosen packet sounded.

use aprs_modem::Fx25;
use yew::prelude::*;

use crate::components::signed;
use crate::services::log;
use crate::services::receiver::OwnSound;

/// What there is of a packet's own audio.
#[derive(Clone, PartialEq)]
pub enum Audio {
    Here(OwnSound),
    /// It is being read from its file.
    Coming,
    InClosedFile,
    Unreadable,
    Gone,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The packet's place in the log.
    pub index: usize,
    pub audio: Audio,
}

#[component]
pub fn Reception(Props { index, audio }: &Props) -> Html {
    let log = log::current();
    let examined = use_memo(audio.clone(), |audio| {
        let Audio::Here(sound) = audio else { return None };
        let checkup = sound.checkup();
        Some((checkup.measured?, checkup.findings))
    });
    let Some((entry, signal)) =
        log.entries().get(*index).and_then(|entry| Some((entry, entry.signal.as_ref()?)))
    else {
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
    let marks = entry.signal_faults().join(", ").replace('_', " ");
    html! {
        <>
            <p class="hint">
                { format!("{}. {lead} {} dBFS,{twist} signal to noise {snr:.1} dB.", signal.mode, signed(level)) }
                { signal.fx25.as_deref().map(correction) }
                if examined.is_none() && !marks.is_empty() {
                    { format!(" Out of range when it was heard: {marks}.") }
                }
                if signal.echo_removed {
                    { " It decoded after the room's echo was removed." }
                }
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
