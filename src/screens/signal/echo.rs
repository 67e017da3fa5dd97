//! The eye as it was heard, the room, and the eye once the room is taken out.

use yew::prelude::*;

use super::subject::Subject;
use crate::components::plots::{eye, room_plot};

pub fn view(subject: &Subject) -> Option<Html> {
    let echo = subject.echo.as_ref()?;
    let own = Some(&subject.analysis);
    let other = echo.counterpart.as_ref().map(|(_, analysis)| analysis);
    let (before, after) = if echo.is_removed { (other, own) } else { (own, other) };
    let title = if after.is_some() { "Room echo" } else { "Room echo, rough estimate" };
    Some(html! {
        <section class="panel" aria-label="Echo">
            <div class="trio">
                { before.map(|analysis| eye("Before: as it was heard", analysis)) }
                { room_plot(title, &echo.room) }
                { after.map(|analysis| eye("After: with the echo taken out", analysis)) }
            </div>
        </section>
    })
}
