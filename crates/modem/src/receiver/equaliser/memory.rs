//! What is known of the room between transmissions.

use super::Room;
use super::opening::Start;

#[derive(Default)]
pub(super) struct Memory {
    /// The last room that gave a frame, or that the training measured.
    proved: Option<Room>,
    /// The best fit to a failure since then, with the detector's doubt. The radio may have been moved.
    guess: Option<(Room, f32)>,
}

impl Memory {
    pub fn proved(room: Room) -> Self {
        Self { proved: Some(room), guess: None }
    }

    /// Even a room that gave no frame is a better start than none.
    pub fn guess(&mut self, room: &Room, doubt: f32) {
        // The newer wins a near tie, so that one lucky fit does not stay for ever.
        if self.guess.as_ref().is_none_or(|&(_, least)| doubt < 1.1 * least) {
            self.guess = Some((room.clone(), doubt));
        }
    }

    /// The likeliest first.
    pub fn starts(&self) -> impl Iterator<Item = Start> + use<> {
        let guess = self.guess.clone().map(|(room, _)| Start::Guessed(room));
        self.proved.clone().map(Start::Known).into_iter().chain(guess)
    }
}
