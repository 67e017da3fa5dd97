//! Runs the firmware's own logic along a journey, and shows what it would send.

use std::rc::Rc;

use aprs_modem::SampleRate;
use aprs_packet::aprs::{self, Coordinates};
use aprs_tracker::{
    FirmwareKind, Parameter, Reason, Rehearsal, Role, Schedule, Settings, Transmission,
    journey::{self, Journey},
    rehearse,
};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::form;
use crate::components::plots::{Axis, Line, Plot};
use crate::components::{FileButton, MapView, Notice, Pin, PlayButton, Rank, Severity, Sound, point};
use crate::platform::browser;
use crate::services::flasher::{self, BoardKind, Form, Step, UserFileError, parse_user_file};
use crate::services::kept::{kept, use_kept};
use crate::services::settings;
use crate::services::store::{Store, singleton, use_store};

const BALLOON: &str = "A balloon to 30 km";
const ROWS_SHOWN: usize = 500;
/// The share of a battery's rated charge that can be used.
const USABLE: f64 = 0.8;

struct NamedJourney {
    name: String,
    journey: Journey,
}

/// The journey that the user has chosen. It is compared by identity, since a log can be very long.
#[derive(Clone)]
struct Chosen(Rc<NamedJourney>);

impl Chosen {
    fn new(name: String, journey: Journey) -> Self {
        Self(Rc::new(NamedJourney { name, journey }))
    }
}

impl PartialEq for Chosen {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

type Choice = Result<Chosen, UserFileError<journey::Error>>;

singleton!(fn chosen() -> Store<Option<Choice>>);
kept! {
    /// Whether the journey is the made-up balloon's. A log is too large to store.
    fn is_flying() -> bool, "tracker.balloon", Tab
}
kept! {
    /// The beacon that is shown.
    fn picked() -> Option<usize>, "tracker.beacon", Tab
}

fn balloon() -> Chosen {
    let launch =
        settings::current().home().unwrap_or(Coordinates::new(51.5, -1.5).expect("this is on Earth"));
    Chosen::new(BALLOON.into(), Journey::balloon(launch))
}

fn choose(choice: Choice) {
    is_flying().set(choice.as_ref().is_ok_and(|Chosen(chosen)| chosen.name == BALLOON));
    picked().set(None);
    chosen().set(Some(choice));
}

#[component]
pub fn RehearsalView() -> Html {
    let bench = flasher::use_current();
    // For the street map.
    drop(settings::use_current());
    use_memo((), |()| {
        if *is_flying().get() && chosen().get().is_none() {
            chosen().set(Some(Ok(balloon())));
        }
    });
    let chosen = use_store(chosen());
    let picked = *use_kept(picked());
    let draft = bench.drafts().of(Form::Rehearsal);
    // Nothing is transmitted, so examples will do for what is not filled in.
    let text = |parameter: Parameter| match (draft.text(parameter), parameter) {
        (text, _) if !text.is_empty() => text,
        (_, Parameter::Callsign) => "N0CALL".into(),
        (_, Parameter::Frequency) => parameter.default_text().into(),
        (text, _) => text,
    };
    let settings = Settings::from_text(FirmwareKind::Studio, text).ok();
    let journey = chosen.as_ref().and_then(|chosen| chosen.clone().ok());
    let rehearsal = use_memo((settings, journey.clone()), |(settings, journey)| {
        Some(rehearse(settings.as_ref()?, &journey.as_ref()?.0.journey))
    });
    let has_balloon_schedule = Schedule::named(&draft.text(Parameter::Schedule)) == Some(Schedule::Balloon);
    let fly = |_| {
        if !flasher::current().drafts().of(Form::Rehearsal).is_begun() {
            flasher::choose_role(Form::Rehearsal, Role::Balloon);
        }
        choose(Ok(balloon()));
    };
    let open = |file: File| {
        spawn_local(async move {
            let journey = parse_user_file(&file, browser::MAX_LOG_LEN, Journey::read).await;
            choose(journey.map(|journey| Chosen::new(file.name(), journey)));
        });
    };
    html! {
        <>
            <h2>{ "Rehearse a flight" }</h2>
            <p>
                { "See what our firmware would send with these settings. This needs no board, transmits nothing, \
                   and leaves the settings under Set-up as they are." }
            </p>
            { form::view(Form::Rehearsal, draft, FirmwareKind::Studio) }
            <div class="toolbar">
                <button class="primary" onclick={fly}>{ "Fly a made-up balloon" }</button>
                <FileButton label="Open an NMEA or GPX log" on_file={open} />
                if bench.drafts().has_rehearsal() {
                    if bench.draft().kind().is_none_or(|kind| kind == BoardKind::Ours) {
                        <button onclick={|_| copy_to_set_up()}>{ "Copy these changes to Set-up" }</button>
                    }
                    <button
                        onclick={|_| flasher::discard_edits(Form::Rehearsal)}
                    >
                        { "Discard these changes" }
                    </button>
                }
            </div>
            if let Some(Err(cause)) = &*chosen {
                <Notice severity={Severity::Error} title="That log cannot be used.">
                    { cause.to_string() }
                </Notice>
            }
            if journey.is_some() && rehearsal.is_none() {
                <Notice
                    severity={Severity::Info}
                    title="The rehearsal starts once a purpose is chosen above, and the settings are right."
                />
            }
            if let Some((rehearsal, Chosen(chosen))) = (*rehearsal).as_ref().zip(journey) {
                <h3>{ &chosen.name }</h3>
                if chosen.name == BALLOON && !has_balloon_schedule {
                    <Notice severity={Severity::Warning} title="These are not a balloon's settings.">
                        { "A u-blox GPS stops at 12 km unless it is told that it flies, and a path from \
                           that height floods the network. " }
                        <button
                            onclick={|_| flasher::edit(Form::Rehearsal, Parameter::Schedule, Schedule::Balloon.word())}
                        >
                            { "Use the balloon schedule" }
                        </button>
                    </Notice>
                }
                for remark in rehearsal.remarks(&chosen.journey) {
                    <Notice severity={Severity::Warning} title="In this log,">{ remark + "." }</Notice>
                }
                { totals(rehearsal) }
                { beacons(rehearsal, &chosen.name, picked) }
            }
        </>
    }
}

fn copy_to_set_up() {
    flasher::use_rehearsed();
    flasher::go_to(Step::SetUp);
}

fn clock(ms: u64) -> String {
    format!("{}:{:02}:{:02}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60)
}

fn totals(rehearsal: &Rehearsal) -> Html {
    let airtime_s = rehearsal.airtime_ms() as f64 / 1000.0;
    let milliamperes = rehearsal.mean_ma();
    let figures = [
        ("Beacons", format!("{} in {}", rehearsal.transmissions.len(), clock(rehearsal.duration_ms))),
        (
            "Airtime",
            format!(
                "{airtime_s:.1} s, or {:.2} % of the channel",
                100_000.0 * airtime_s / rehearsal.duration_ms as f64
            ),
        ),
        (
            "Battery",
            format!(
                "about {:.0} hours from 2000 mAh, at {milliamperes:.0} mA and asleep for {:.0} % of the time; \
                 worked out from data sheets, not measured",
                USABLE * 2000.0 / milliamperes,
                100.0 * rehearsal.share_asleep()
            ),
        ),
    ];
    html! {
        <table class="figures" aria-label="Totals">
            for (name, value) in figures { <tr><th scope="row">{ name }</th><td>{ value }</td></tr> }
        </table>
    }
}

fn heights(rehearsal: &Rehearsal, positions: &[aprs::Position]) -> Option<Html> {
    let minutes = |ms: u64| ms as f64 / 60_000.0;
    let beacons = rehearsal.transmissions.iter().zip(positions);
    let points: Vec<_> =
        beacons.filter_map(|((ms, _), at)| Some((minutes(*ms), at.altitude_m? / 1000.0))).collect();
    let top = points.iter().map(|(_, km)| *km).reduce(f64::max).filter(|&km| km > 0.0)?;
    Some(html! {
        <Plot
            title="Altitude at each beacon"
            x={Axis("Minutes", 0.0..minutes(rehearsal.duration_ms))}
            y={Axis("km", 0.0..1.1 * top)}
            lines={vec![Line::new("accent dots large", points)]}
            finding={format!("The highest is sent from {top:.2} km.")}
        />
    })
}

fn beacons(rehearsal: &Rehearsal, name: &str, picked: Option<usize>) -> Html {
    let all = || rehearsal.transmissions.iter().enumerate();
    let Some((current, (_, sent))) = all().take(picked.unwrap_or(0) + 1).next_back() else {
        return Html::default();
    };
    let positions: Vec<_> =
        all().filter_map(|(_, (_, sent))| aprs::skim(&sent.packets[0]).payload.position().cloned()).collect();
    // Each beacon's track is the step from the one before.
    let pin = |(index, position): (usize, &aprs::Position)| {
        let track = [positions[index.saturating_sub(1)].coordinates, position.coordinates];
        Pin {
            name: (index + 1).to_string(),
            symbol: Some(position.symbol),
            kind: aprs_log::StationKind::Vehicle,
            rank: if Some(index) == picked { Rank::Chosen } else { Rank::Usual },
            track: track.map(point).into(),
            ..Pin::default()
        }
    };
    let sound = {
        let rate = SampleRate::new(Transmission::RATE).expect("the modem works at this rate");
        let sent = sent.clone();
        move |()| Sound::at_volume(rate, &sent.audio().collect::<Vec<_>>())
    };
    let pick = Callback::from(|index| self::picked().set(Some(index)));
    let why = |reason| match reason {
        Reason::First => "first fix",
        Reason::Interval => "interval",
        Reason::Speed => "speed",
        Reason::Corner => "corner",
        Reason::Descent => "descent",
    };
    html! {
        <>
            <MapView
                pins={positions.iter().enumerate().map(pin).collect::<Rc<[_]>>()}
                focus={name.to_string()}
                max_fit_zoom=13
                has_tiles={settings::current().map_tiles()}
                on_tiles={settings::show_map_tiles}
                on_pin={pick.reform(|number: String| number.parse::<usize>().map_or(0, |number| number - 1))}
            />
            <div class="toolbar beacon">
                <code class="line spacer" aria-label="Beacon">
                    { sent.packets.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n") }
                </code>
                <PlayButton label="Play" {sound} />
            </div>
            <div class="beacons" role="group" aria-label="Beacons">
                for (index, (ms, sent)) in all().take(ROWS_SHOWN) {
                    <button
                        aria-pressed={(index == current).to_string()}
                        onclick={pick.reform(move |_| index)}
                    >
                        { format!("{}. {} {}", index + 1, clock(*ms), why(sent.reason)) }
                    </button>
                }
            </div>
            if rehearsal.transmissions.len() > ROWS_SHOWN {
                <p class="quiet">
                    { format!("The first {ROWS_SHOWN} are listed. Pick the others on the map.") }
                </p>
            }
            { heights(rehearsal, &positions) }
        </>
    }
}
