//! The burst altitude and the rate of fall that the user expects of a rising balloon.

use std::ops::RangeInclusive;

use aprs_log::{Assumptions, Unit, Units};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::components::TextField;
use crate::services::kept::{Kept, kept, use_kept};
use crate::services::settings;

/// A number as it was typed, with the units that its box named then.
#[derive(Clone, Serialize, Deserialize)]
struct Typed {
    text: String,
    units: Units,
}

kept!(fn typed_burst() -> Option<Typed>, "map.burst", Browser);
kept!(fn typed_fall() -> Option<Typed>, "map.fall", Browser);

/// One of the two quantities.
struct Quantity {
    name: &'static str,
    unit: Unit,
    range: RangeInclusive<f64>,
    default: f64,
    typed: &'static Kept<Option<Typed>>,
}

fn quantities() -> [Quantity; 2] {
    let Assumptions { burst_m, fall_m_s, .. } = Assumptions::default();
    [
        Quantity {
            name: "Burst altitude",
            unit: Unit::Metre,
            range: Assumptions::BURST_M,
            default: burst_m,
            typed: typed_burst(),
        },
        Quantity {
            name: "Fall at sea level",
            unit: Unit::MetrePerSecond,
            range: Assumptions::FALL_M_S,
            default: fall_m_s,
            typed: typed_fall(),
        },
    ]
}

impl Quantity {
    /// In metric units. A comma is a decimal one or parts thousands, whichever gives a number within range.
    fn typed_value(&self) -> Option<f64> {
        let Typed { text, units } = self.typed.get().clone()?;
        let text = text.replace(' ', "");
        let has_thousands = text.rsplit_once([',', '.']).is_some_and(|(_, last_group)| last_group.len() == 3);
        let spellings = [Some(text.replace(',', ".")), has_thousands.then(|| text.replace([',', '.'], ""))];
        let numbers = spellings.into_iter().filter_map(|spelling| spelling?.parse().ok());
        numbers.map(|number| self.unit.to_metric(number, units)).find(|value| self.range.contains(value))
    }

    fn field(&self, units: Units) -> Html {
        let number =
            |value: f64| self.unit.show(value, units).split(' ').next().unwrap_or_default().to_string();
        let text = match (self.typed.get().clone(), self.typed_value()) {
            (Some(typed), Some(value)) if typed.units != units => number(value),
            (typed, _) => typed.map(|typed| typed.text).unwrap_or_default(),
        };
        let error = (!text.trim().is_empty() && self.typed_value().is_none()).then(|| {
            let [least, most] = [self.range.start(), self.range.end()].map(|&value| number(value));
            format!("Enter {least} to {most}. Meanwhile {} is assumed.", number(self.default))
        });
        let typed = self.typed;
        html! {
            <TextField
                label={format!("{}, {}", self.name, self.unit.symbol(units))}
                value={text}
                example={number(self.default)}
                {error}
                on_change={move |text| typed.set(Some(Typed { text, units }))}
            />
        }
    }
}

#[hook]
pub fn use_current() -> Assumptions {
    drop(use_kept(typed_burst()));
    drop(use_kept(typed_fall()));
    let mut assumptions = Assumptions::default();
    [assumptions.burst_m, assumptions.fall_m_s] =
        quantities().map(|it| it.typed_value().unwrap_or(it.default));
    assumptions
}

#[component]
pub fn AssumptionFields() -> Html {
    use_current();
    let units = settings::use_current().units();
    html!(<div class="fields">{ for quantities().iter().map(|quantity| quantity.field(units)) }</div>)
}
