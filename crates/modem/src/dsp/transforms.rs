//! Fourier transforms of several lengths, each set up when it is first wanted.

use alloc::vec::Vec;

use super::Fft;

#[derive(Default)]
pub(crate) struct Transforms(Vec<Fft>);

impl Transforms {
    /// The shortest transform that holds so many samples.
    pub fn of_at_least(&mut self, samples: usize) -> &mut Fft {
        let len = samples.next_power_of_two().max(Fft::SHORTEST);
        let place = self.0.iter().position(|fft| fft.len() == len).unwrap_or(self.0.len());
        if place == self.0.len() {
            self.0.push(Fft::new(len));
        }
        &mut self.0[place]
    }
}
