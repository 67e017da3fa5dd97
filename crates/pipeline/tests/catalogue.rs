//! A recording's transmissions, listed without their audio and joined to it again.

use aprs_modem::{Modulator, SampleRate};
use aprs_packet::ax25::Frame;
use aprs_pipeline::{Catalogue, Config, Diagnosis, Event, Note, Pipeline};

#[test]
fn each_listing_gives_the_clip_that_the_pipeline_cut_out() {
    let rate = SampleRate::new(16_000).unwrap();
    let mut right = Vec::new();
    for number in 0..12 {
        let frame: Frame = format!("N0CALL>APRS:>Transmission number {number} of twelve").parse().unwrap();
        let sound: Vec<f32> = Modulator::new(rate).transmit(&frame.emit()).collect();
        let lost_len = if number % 3 == 0 { rate.samples(0.12) } else { 0 };
        right.extend(&sound[..sound.len() - lost_len]);
        right.extend([0.0; 20_000]);
    }
    let channels = [&vec![0.0; right.len()][..], &right];

    let mut catalogue = Catalogue::new(rate);
    let mut cut = Vec::new();
    let mut on_event = |event: Event| {
        if let Event::Transmission(transmission) = &event {
            cut.push(transmission.clone());
        }
        if let Some(note) = Note::of(event) {
            catalogue.add(note);
        }
    };
    let mut pipeline = Pipeline::new(Config::new(rate).with_diagnosis(Diagnosis::Recording));
    pipeline.push_stereo(channels, &mut on_event);
    pipeline.finish(&mut on_event);

    cut.sort_by_key(|transmission| transmission.start);
    let has_failed: Vec<_> = catalogue.listings().iter().map(|listing| listing.failure().is_some()).collect();
    assert_eq!(has_failed, [true, false, false].repeat(4));
    for (listing, transmission) in catalogue.listings().iter().zip(cut) {
        let samples =
            &channels[listing.channel][listing.audio_span.start as usize..listing.audio_span.end as usize];
        let clip = listing.clip(rate, samples.into());
        assert!(clip.samples == transmission.clip.samples && clip.heard == transmission.clip.heard);
    }
}
