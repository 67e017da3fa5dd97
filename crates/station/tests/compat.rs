//! Released items that others have replaced.

#![expect(deprecated)]

use aprs_station::*;

#[test]
fn the_earlier_names_still_work() {
    let mut station = Station::new(1);
    let error = (0..9).find_map(|_| station.send("A>B:>hi".parse().unwrap()).err());
    assert!(matches!(error, Some(Unfit::Backlog)));
    assert_eq!(station.letters(), [] as [Letter; 0]);
}

#[test]
fn every_keying_means_and_stores_the_same_as_its_interface() {
    let cases = [
        (Keying::Speaker, false, Interface::Speaker),
        (Keying::Vox, false, Interface::Vox),
        (Keying::Rts, false, Interface::Rts),
        (Keying::Dtr, false, Interface::Dtr),
        (Keying::Kiss, false, Interface::SerialTnc),
        (Keying::Kiss, true, Interface::BluetoothTnc),
    ];
    for (keying, bluetooth, interface) in cases {
        let mut old = Radio::default();
        old.choose(keying);
        old.bluetooth = bluetooth;
        old.license(Some("Q1ABC-7"));
        let mut new = RadioSettings::default();
        new.set_interface(interface);
        new.license(Some("Q1ABC-7"));

        let json = serde_json::to_value(&old).unwrap();
        assert_eq!(serde_json::to_value(&new).unwrap(), json);
        assert_eq!(serde_json::from_value::<RadioSettings>(json).unwrap(), new);
        assert_eq!(RadioSettings::from(&old), new);
        assert_eq!(old.is_wireless(), bluetooth);
        assert_eq!(keying.needs_port(), !matches!(keying, Keying::Speaker | Keying::Vox));
        assert!(old.is_licensed("q1abc") && old.sender("Q1ABC").is_ok());
        assert_eq!(Guard::new(&old, "Q2XYZ").sender().is_ok(), keying == Keying::Speaker);
    }
}

#[test]
fn the_bluetooth_flag_outlasts_another_keying_and_means_nothing_there() {
    let mut radio = Radio::default();
    radio.bluetooth = true;
    radio.choose(Keying::Vox);
    assert!(!radio.is_wireless() && radio.is_vox_armed());
    let stored = serde_json::to_string(&radio).unwrap();
    assert_eq!(serde_json::from_str::<RadioSettings>(&stored).unwrap().interface(), Interface::Vox);
    radio.disarm_vox();
    assert!(!radio.is_vox_armed());
    radio.switch_on();
    radio.choose(Keying::Kiss);
    assert!(radio.is_wireless() && radio.is_vox_armed());
}

#[test]
fn the_single_beacon_still_replaces_itself() {
    let mut scheduler = Scheduler::new(1);
    for line in ["A>B:>status", "A>B:!4903.50N/07201.75W-"] {
        scheduler.start_beacon(line.parse().unwrap(), 60_000, 0);
        assert_eq!(scheduler.beacons().len(), 1);
        assert_eq!(scheduler.beacon().unwrap().frame.to_string(), line);
    }
    scheduler.stop_beacon();
    assert_eq!(scheduler.beacon(), None);
}
