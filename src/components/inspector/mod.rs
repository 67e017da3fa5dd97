//! Explains a packet field by field, and lights each field's bytes.

mod layout;
mod tip;

use aprs_packet::aprs::{self, Kind, Violation};
use aprs_packet::{ax25::Frame, tnc2::Packet};
pub use layout::{Layout, Part};
use tip::Pointed;
use yew::prelude::*;

use super::notice::{Notice, Severity};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub packet: Packet,
    pub frame: Option<Frame>,
    /// The bytes that FX.25 put right.
    #[prop_or_default]
    pub corrected: Vec<usize>,
}

#[component]
pub fn Inspector(Props { packet, frame, corrected }: &Props) -> Html {
    let reading = aprs::read(packet);
    html!(
        <Fields
            layout={Layout::new(packet, frame.as_ref(), reading.fields)}
            violations={reading.violations}
            corrected={corrected.clone()}
        />
    )
}

#[derive(PartialEq, Properties)]
pub struct FieldsProps {
    pub layout: Layout,
    #[prop_or_default]
    pub violations: Vec<Violation>,
    #[prop_or_default]
    pub corrected: Vec<usize>,
}

/// Any bytes, and the table of their parts.
#[component]
pub fn Fields(FieldsProps { layout, violations, corrected }: &FieldsProps) -> Html {
    let lit = use_state_eq(|| None::<usize>);
    let classes = |part: Option<usize>| {
        classes!(
            part.map(|part| colour(layout.parts[part].kind)),
            (part.is_some() && part == *lit).then_some("lit")
        )
    };
    let byte_classes =
        |byte| classes!(classes(layout.owner(byte)), corrected.contains(&byte).then_some("repaired"));
    let light = |part: Option<usize>| {
        let lit = lit.setter();
        Callback::from(move |()| lit.set(part))
    };
    let pointed = use_state_eq(|| None::<Pointed>);
    let strip = use_node_ref();
    let point_at = |byte: usize| {
        let pointed = pointed.setter();
        let strip = strip.clone();
        light(layout.owner(byte)).reform(move |event: PointerEvent| {
            let cell = event.target_unchecked_into();
            pointed.set(strip.cast().map(|strip| Pointed::locate(byte, &cell, &strip)));
        })
    };
    let hide_tip = Callback::from({
        let pointed = pointed.setter();
        move |()| pointed.set(None)
    });
    html! {
        <div class="inspector" onmouseleave={light(None).reform(drop)}>
            for violation in violations {
                <Notice severity={Severity::Warning} title="Warning:">{ format!("{violation}.") }</Notice>
            }
            <div class="byte-strip" ref={&strip} onmouseleave={hide_tip.reform(drop)}>
                <div
                    class="bytes"
                    role="img"
                    tabindex="0"
                    aria-label="The packet's bytes, coloured by field"
                    onscroll={hide_tip.reform(drop)}
                >
                    for (index, byte) in layout.bytes.iter().enumerate() {
                        <span class={byte_classes(index)} onpointerenter={point_at(index)}>
                            <b>{ format!("{byte:02x}") }</b>
                            { layout.character(index) }
                        </span>
                    }
                </div>
                // As a bare `Option` it would shift its siblings, and Yew would make the bytes anew.
                if let Some(tip) = pointed.and_then(|pointed| pointed.view(layout)) { { tip } }
            </div>
            <table aria-label="Fields">
                for (index, part) in layout.parts.iter().enumerate() {
                    <tr
                        class={classes(Some(index))}
                        tabindex="0"
                        onpointerenter={light(Some(index)).reform(drop)}
                        onfocus={light(Some(index)).reform(drop)}
                    >
                        <th scope="row">{ part.name }</th>
                        if part.meaning == part.text {
                            <td colspan="2"><code>{ &part.text }</code></td>
                        } else {
                            <td><code>{ &part.text }</code></td>
                            <td>{ &part.meaning }</td>
                        }
                    </tr>
                }
            </table>
        </div>
    }
}

/// The class that sets `--field` to a kind's colour.
pub fn colour(kind: Kind) -> &'static str {
    match kind {
        Kind::Address => "is-address",
        Kind::Path => "is-path",
        Kind::Framing => "is-framing",
        Kind::Time => "is-time",
        Kind::Position => "is-position",
        Kind::Symbol => "is-symbol",
        Kind::Measurement => "is-measurement",
        Kind::Text => "is-text",
    }
}
