//! Paints each lane. Detail appears as there is room for it.

use std::f32::consts::PI;
use std::ops::Range;

use aprs_modem::hdlc::Role;
use aprs_modem::{Mode, Tone};
use aprs_probe::Bit;
use wasm_bindgen::JsValue;
use web_sys::HtmlCanvasElement;

use super::cells::Cell;
use super::lane::Lane;
use super::subject::{Subject, narrow_rate};
use crate::components::inspector;
use crate::components::plots::{Pen, paint_heat};

/// Pixels that a bit needs for its clock to be drawn.
const CLEAR_BIT_PX: f64 = 5.0;

pub fn lane(
    canvas: &HtmlCanvasElement,
    lane: Lane,
    subject: &Subject,
    shown: Range<f64>,
    lit: Option<Range<f64>>,
) -> Result<(), JsValue> {
    if lane == Lane::Spectrogram {
        return spectrogram(canvas, &subject.narrow, subject.clip.mode(), &shown);
    }
    let all = &subject.analysis.bits;
    let bits = &all[all.partition_point(|bit| bit.span.end < shown.start)
        ..all.partition_point(|bit| bit.span.start < shown.end)];
    let pen = Pen::new(canvas, shown)?;
    match lane {
        Lane::Waveform => waveform(&pen, subject, bits),
        Lane::Strength => strength(&pen, subject, bits),
        Lane::Clock => clock(&pen, bits),
        Lane::Tones => tones(&pen, bits, subject.clip.mode()),
        Lane::Bits => values(&pen, bits),
        Lane::Bytes if 8.0 * bit_px(&pen, bits) < pen.font_px => {
            // Only the wider bytes would have room for their character, and those would spell something else.
            let unlabelled = |byte: &Cell| Cell { name: String::new(), text: String::new(), ..byte.clone() };
            boxes(&pen, &subject.cells.bytes.iter().map(unlabelled).collect::<Vec<_>>(), lit);
            pen.text("--ink", &pen.shown, 0.5, "zoom in to read the bytes");
        }
        _ => boxes(&pen, lane.cells(subject).unwrap_or_default(), lit),
    }
    Ok(())
}

fn ink(tone: Tone) -> &'static str {
    ["--mark", "--space"][tone as usize]
}

/// Mark and space, or high and low where there are no tones.
pub fn letter(tone: Tone, mode: Mode) -> &'static str {
    (if mode.tones().is_some() { ["M", "S"] } else { ["H", "L"] })[tone as usize]
}

fn bit_px(pen: &Pen, bits: &[Bit]) -> f64 {
    let (Some(first), Some(last)) = (bits.first(), bits.last()) else { return 0.0 };
    pen.px_per_second() * (last.span.end - first.span.start) / bits.len() as f64
}

fn instant(bit: &Bit) -> f64 {
    bit.span.start.midpoint(bit.span.end)
}

fn spectrogram(
    canvas: &HtmlCanvasElement,
    audio: &[f32],
    mode: Mode,
    shown: &Range<f64>,
) -> Result<(), JsValue> {
    /// Up to three eighths of the rate.
    const ROWS: usize = 96;
    const RANGE_DB: f32 = 32.0;
    let count = canvas.client_width().clamp(1, 1200) as usize;
    let seconds = shown.end - shown.start;
    // The closer the view, the shorter the window: time gets sharper as frequency blurs.
    let rate = f64::from(narrow_rate(mode));
    let bit = 1.0 / f64::from(mode.baud());
    let half = ((seconds / 300.0).clamp(1.08 * bit, 4.8 * bit) * rate).min(127.0) as f32;
    let column = |index: usize| -> [f32; ROWS] {
        let centre = (shown.start + seconds * (index as f64 + 0.5) / count as f64) * rate;
        let first = (centre - f64::from(half)).ceil().max(0.0) as usize;
        let mut piece = [0.0; 256];
        for (out, (n, sample)) in
            piece.iter_mut().zip(audio.iter().enumerate().skip(first).take(2 * half as usize))
        {
            *out = sample * (1.0 + (PI * (n as f64 - centre) as f32 / half).cos());
        }
        let spectrum = microfft::real::rfft_256(&mut piece);
        std::array::from_fn(|row| 10.0 * spectrum[row.max(1)].norm_sqr().log10())
    };
    let columns: Vec<_> = (0..count).map(column).collect();
    let top = columns.iter().flat_map(|column| &column[ROWS / 6..]).fold(-120f32, |top, &db| top.max(db));
    let shades: Vec<_> =
        columns.iter().map(|column| column.map(|db| (255.0 * (1.0 + (db - top) / RANGE_DB)) as u8)).collect();
    canvas.set_width(count as u32);
    canvas.set_height(ROWS as u32);
    paint_heat(canvas, 0, &shades)
}

fn waveform(pen: &Pen, Subject { clip, analysis, .. }: &Subject, bits: &[Bit]) {
    let peak = clip.between(&analysis.span()).iter().fold(1e-9f32, |peak, sample| peak.max(sample.abs()));
    let hz = f64::from(clip.rate.hz());
    let points = |span: &Range<f64>| {
        let samples = (span.start * hz) as usize..((span.end * hz) as usize + 2).min(clip.samples.len());
        samples.map(|n| (n as f64 / hz, 0.5 + 0.46 * f64::from(clip.samples[n] / peak)))
    };
    pen.line("--line", [(pen.shown.start, 0.5), (pen.shown.end, 0.5)]);
    pen.curve("--quiet", points(&pen.shown));
    if bit_px(pen, bits) >= CLEAR_BIT_PX {
        bits.iter().for_each(|bit| pen.line(ink(bit.tone), points(&bit.span)));
    }
    if pen.px_per_second() / hz >= 7.0 {
        pen.dots("--ink", points(&pen.shown));
    }
}

fn strength(pen: &Pen, Subject { analysis, .. }: &Subject, bits: &[Bit]) {
    let headroom = if analysis.trace.mode().tones().is_some() { 1.35 } else { 1.9 };
    let trace = &analysis.trace;
    let top = headroom * analysis.amplitudes[0].max(analysis.amplitudes[1]);
    let position =
        |time: f64| ((time * f64::from(trace.rate())) as usize + 1).min(analysis.strengths.len() - 1);
    for tone in Tone::BOTH {
        let point = |n: usize| {
            (trace.seconds(n as f64), 0.04 + f64::from(analysis.strengths[n][tone as usize] / top))
        };
        let last = (position(pen.shown.end) + 1).min(analysis.strengths.len() - 1);
        pen.curve(ink(tone), (position(pen.shown.start).saturating_sub(1)..last + 1).map(point));
        if bit_px(pen, bits) >= 2.0 * CLEAR_BIT_PX {
            pen.dots(
                ink(tone),
                bits.iter().filter(|bit| bit.tone == tone).map(|bit| point(position(instant(bit)))),
            );
        }
    }
}

fn clock(pen: &Pen, bits: &[Bit]) {
    if bit_px(pen, bits) < CLEAR_BIT_PX {
        return pen.text("--quiet", &pen.shown, 0.5, &format!("{} ticks; zoom in to see them", bits.len()));
    }
    // It rises at each sampling instant.
    let cycle =
        |bit: &Bit| [(bit.span.start, 0.2), (instant(bit), 0.2), (instant(bit), 0.75), (bit.span.end, 0.75)];
    pen.line("--quiet", bits.iter().flat_map(cycle));
    pen.dots("--accent", bits.iter().map(|bit| (instant(bit), 0.75)));
}

fn tones(pen: &Pen, bits: &[Bit], mode: Mode) {
    for run in bits.chunk_by(|a, b| a.tone == b.tone) {
        let tone = run[0].tone;
        let span = run[0].span.start..run[run.len() - 1].span.end;
        let floor = if (tone == Tone::Mark) == mode.tones().is_some() { 0.04 } else { 0.5 };
        pen.block(ink(tone), &span, floor..floor + 0.46, 1.0);
        if bit_px(pen, bits) > 2.5 * CLEAR_BIT_PX {
            run.iter().for_each(|bit| pen.text("--panel", &bit.span, floor + 0.23, letter(tone, mode)));
        }
    }
    mark_repairs(pen, bits);
}

fn values(pen: &Pen, bits: &[Bit]) {
    let has_digits = bit_px(pen, bits) >= 0.7 * pen.font_px;
    for bit in bits {
        let is_stuffed = bit.role == Some(Role::Stuffed);
        if is_stuffed {
            pen.block("--stuffed", &bit.span, 0.0..1.0, 1.0);
        }
        if has_digits {
            let colour = if is_stuffed {
                "--panel"
            } else if bit.role.is_some() {
                "--ink"
            } else {
                "--quiet"
            };
            pen.text(colour, &bit.span, 0.5, if bit.value { "1" } else { "0" });
        } else if bit.value {
            pen.block("--quiet", &bit.span, 0.25..0.75, 0.8);
        }
    }
    mark_repairs(pen, bits);
}

/// Never narrower than a few pixels, so that they show in the whole packet too.
fn mark_repairs(pen: &Pen, bits: &[Bit]) {
    let reach = (bit_px(pen, bits) / 2.0).max(3.0) / pen.px_per_second();
    for bit in bits.iter().filter(|bit| bit.repaired) {
        let left = instant(bit) - reach;
        let right = instant(bit) + reach;
        pen.line("--error", [(left, 0.04), (left, 0.96), (right, 0.96), (right, 0.04), (left, 0.04)]);
    }
}

fn boxes(pen: &Pen, cells: &[Cell], lit: Option<Range<f64>>) {
    let mut taken = f64::MIN;
    for cell in cells.iter().filter(|cell| cell.span.end > pen.shown.start && cell.span.start < pen.shown.end)
    {
        // Mic-E packs several fields into the same bytes; the first stands for them all.
        if cell.span.start < taken {
            continue;
        }
        taken = cell.span.end;
        let is_lit = lit.as_ref().is_some_and(|lit| lit.start < cell.span.end && cell.span.start < lit.end);
        let colour = inspector::colour(cell.kind).replace("is-", "--field-");
        let inside = cell.span.start..cell.span.end - 1.0 / pen.px_per_second();
        pen.block(&colour, &inside, 0.04..0.96, if is_lit { 1.0 } else { 0.18 });
        pen.block(&colour, &inside, 0.04..0.1, 1.0);
        let ink = if is_lit { "--panel" } else { "--ink" };
        pen.text(ink, &cell.span, if cell.text.is_empty() { 0.53 } else { 0.73 }, &cell.name);
        pen.text(ink, &cell.span, 0.33, &cell.text);
    }
}
