//! The panel beside the map, which on a narrow screen is a sheet over its foot.

use yew::prelude::*;

use super::place::{SheetHeight, sheet_height};
use crate::services::kept::use_kept;

/// A finger that moves less has tapped.
const SWIPE_PX: i32 = 24;

impl SheetHeight {
    fn class(self) -> &'static str {
        match self {
            Self::Low => "low",
            Self::Half => "half",
            Self::Full => "full",
        }
    }

    fn lower(self) -> Self {
        if self == Self::Full { Self::Half } else { Self::Low }
    }

    fn higher(self) -> Self {
        if self == Self::Low { Self::Half } else { Self::Full }
    }

    /// What a tap gives.
    fn next(self) -> Self {
        if self == Self::Full { Self::Low } else { self.higher() }
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub children: Html,
}

#[component]
pub fn Sheet(Props { children }: &Props) -> Html {
    let height = *use_kept(sheet_height());
    let pressed_y = use_mut_ref(|| None);
    let onpointerdown = {
        let pressed_y = pressed_y.clone();
        move |event: PointerEvent| {
            pressed_y.replace(Some(event.client_y()));
            event.target_unchecked_into::<web_sys::Element>().set_pointer_capture(event.pointer_id()).ok();
        }
    };
    let onpointerup = move |event: PointerEvent| {
        let Some(pressed_y) = pressed_y.take() else { return };
        sheet_height().set(match event.client_y() - pressed_y {
            SWIPE_PX.. => height.lower(),
            moved_px if moved_px <= -SWIPE_PX => height.higher(),
            _ => height.next(),
        });
    };
    // A click with no count comes from the keyboard.
    let onclick = move |event: MouseEvent| {
        if event.detail() == 0 {
            sheet_height().set(height.next());
        }
    };
    let label = if height == SheetHeight::Full { "Lower the sheet" } else { "Raise the sheet" };
    html! {
        <section class={classes!("panel", "side", height.class())} aria-label="Stations">
            <button class="handle" aria-label={label} {onpointerdown} {onpointerup} {onclick} />
            { children.clone() }
        </section>
    }
}
