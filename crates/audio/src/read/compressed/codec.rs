//! Turns a track's packets into samples, and tells how long a packet is without decoding it.

use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_MP3, CODEC_ID_OPUS};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::formats::Track;
use symphonia::core::packet::Packet;

use super::opus::{self, Opus};

/// A packet that claims more samples than the largest block of FLAC is not believed.
const MAX_PACKET_LEN: u64 = 1 << 16;

/// The layout of some interleaved samples.
#[derive(Clone, Copy)]
pub(in crate::read) struct Shape {
    pub rate: u32,
    pub channels: usize,
}

impl Shape {
    pub fn seconds(self, interleaved_len: usize) -> f64 {
        (interleaved_len / self.channels) as f64 / f64::from(self.rate)
    }
}

enum Decoder {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(Box<Opus>),
}

pub(super) struct Codec {
    decoder: Decoder,
    parameters: AudioCodecParameters,
    /// Of the last packet that was decoded.
    shape: Shape,
    /// Whether the container counts its time in samples, so that a packet's duration is exact.
    has_exact_durations: bool,
    /// The samples in every packet of a codec whose packets are all alike, once one has been decoded.
    fixed_len: Option<usize>,
    /// The [`mp3_layout`] that the decoder has been set up for by its first packet.
    mp3_layout: Option<[u8; 3]>,
}

impl Codec {
    /// `None` if the codec is unknown.
    pub fn for_track(track: &Track) -> Option<Self> {
        let parameters = track.codec_params.as_ref()?.audio()?.clone();
        let channels = parameters.channels.as_ref().map_or(1, |channels| channels.count().max(1));
        let (decoder, rate) = if parameters.codec == CODEC_ID_OPUS {
            let opus = Opus::new(channels, parameters.extra_data.as_deref().unwrap_or_default())?;
            (Decoder::Opus(opus.into()), opus::RATE)
        } else {
            let decoder = symphonia_decoder(&parameters)?;
            let rate = decoder.codec_params().sample_rate.filter(|&rate| rate > 0)?;
            (Decoder::Symphonia(decoder), rate)
        };
        Some(Self {
            decoder,
            parameters,
            shape: Shape { rate, channels },
            has_exact_durations: track
                .time_base
                .is_some_and(|base| base.numer.get() == 1 && base.denom.get() == rate),
            fixed_len: None,
            mp3_layout: None,
        })
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// How much audio [`decode`](Self::decode) would give. `None` if only decoding can tell.
    pub fn seconds_in(&self, packet: &Packet) -> Option<f64> {
        Some(self.len_of(packet)? as f64 / f64::from(self.shape.rate))
    }

    /// Replaces `out` with interleaved samples. A damaged packet gives silence and false, so that what follows it
    /// keeps its time.
    pub fn decode(&mut self, packet: &Packet, out: &mut Vec<f32>) -> bool {
        let is_whole = self.try_decode(packet, out).is_some();
        if !is_whole {
            *out = vec![0.0; self.len_of(packet).unwrap_or(0) * self.shape.channels];
        }
        is_whole
    }

    fn try_decode(&mut self, packet: &Packet, out: &mut Vec<f32>) -> Option<()> {
        let changes_layout = self.changes_mp3_layout(packet);
        match &mut self.decoder {
            Decoder::Opus(opus) => opus.decode(&packet.data, out)?,
            Decoder::Symphonia(decoder) => {
                if changes_layout {
                    *decoder = symphonia_decoder(&self.parameters)?;
                    self.mp3_layout = mp3_layout(packet);
                }
                let audio = decoder.decode(packet).ok()?;
                audio.copy_to_vec_interleaved(out);
                self.shape = Shape { rate: audio.spec().rate().max(1), channels: audio.num_planes().max(1) };
                if [CODEC_ID_AAC, CODEC_ID_MP3].contains(&self.parameters.codec)
                    && packet.trim_start.is_zero()
                {
                    self.fixed_len = Some(audio.frames());
                }
            }
        }
        Some(())
    }

    fn len_of(&self, packet: &Packet) -> Option<usize> {
        match self.parameters.codec {
            CODEC_ID_OPUS => Opus::len_of(&packet.data),
            _ if self.changes_mp3_layout(packet) => None,
            CODEC_ID_AAC | CODEC_ID_MP3 => self.fixed_len.filter(|_| packet.trim_start.is_zero()),
            _ => (self.has_exact_durations && packet.dur.get() <= MAX_PACKET_LEN)
                .then_some(packet.dur.get() as usize),
        }
    }

    /// Whether the packet starts a part of a joined MP3 that has another sample rate or channel count.
    fn changes_mp3_layout(&self, packet: &Packet) -> bool {
        self.parameters.codec == CODEC_ID_MP3 && self.mp3_layout != mp3_layout(packet)
    }
}

fn symphonia_decoder(parameters: &AudioCodecParameters) -> Option<Box<dyn AudioDecoder>> {
    symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default()).ok()
}

/// From an MP3 frame's header: its version, its sample rate, and whether it is mono (ISO/IEC 11172-3, 2.4.1.3).
fn mp3_layout(packet: &Packet) -> Option<[u8; 3]> {
    let &[_, version, rate, mode] = packet.data.first_chunk()?;
    Some([version & 0x18, rate & 0x0C, u8::from(mode >> 6 == 3)])
}
