//! Keeps a joined file at the sample rate of its first part.

use aprs_modem::{Resampler, SampleRate};

use super::{Error, Stereo};

#[derive(Default)]
pub(super) struct RateKeeper {
    /// The rate of the part that is being read, and a resampler for each side.
    part: Option<(u32, [Resampler; 2])>,
}

impl RateKeeper {
    /// Changes a piece from the rate that it has to the one that is `wanted`.
    pub fn convert(&mut self, piece: &mut Stereo, rate: u32, wanted: SampleRate) -> Result<(), Error> {
        self.part.take_if(|(part_rate, _)| *part_rate != rate);
        if rate == wanted.hz() {
            return Ok(());
        }
        SampleRate::new(rate)?;
        let (_, resamplers) =
            self.part.get_or_insert_with(|| (rate, [(); 2].map(|()| Resampler::new(rate, wanted.hz()))));
        let mut converted = [Vec::new(), Vec::new()];
        for ((resampler, input), output) in resamplers.iter_mut().zip(piece.sides()).zip(&mut converted) {
            resampler.push(input, output);
        }
        [piece.left, piece.right] = converted;
        Ok(())
    }
}
