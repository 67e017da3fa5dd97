//! The tracker on an ESP32-C3. All that it decides is in `aprs_tracker`; this only moves bytes and pins.

#![no_std]
#![no_main]

extern crate alloc;

mod board;
mod stored;

use aprs_tracker::{Key, Tracker};
use board::Board;
use esp_hal::{delay::Delay, time::Instant};
use esp_println::println;

esp_bootloader_esp_idf::esp_app_desc!();

#[esp_hal::main]
fn main() -> ! {
    esp_alloc::heap_allocator!(size: 160 * 1024);
    let (mut board, flash) = Board::new(esp_hal::init(esp_hal::Config::default()));

    // These lines are worded as VA7RCV's firmware words them, so that the page's console reads both.
    println!("ESP32 APRS Tracker: APRS Studio {}", env!("CARGO_PKG_VERSION"));
    let Some(settings) = stored::load(flash) else {
        println!("[CONFIG] Configuration status: NOT CONFIGURED");
        loop {
            board.feed_watchdog();
            Delay::new().delay_millis(100);
        }
    };
    println!("[CONFIG] Configuration status: configured");
    println!(
        "Callsign: {}\nSymbol: {}\nPath: {}",
        settings.source(),
        settings.symbol(),
        settings.path().join(",")
    );
    println!(
        "Frequency: {} MHz\nUpdate interval: {} min",
        settings.get(Key::Frequency),
        settings.get(Key::Interval)
    );

    let (mut tracker, mut buffer) = (Tracker::new(settings), [0; 128]);
    loop {
        board.feed_watchdog();
        let now_ms = Instant::now().duration_since_epoch().as_millis();
        tracker.receive(board.read(&mut buffer), now_ms);
        for action in tracker.poll(now_ms, &mut board) {
            board.carry_out(action);
        }
    }
}

/// A reset lets go of every pin, and the pull-up then unkeys the radio.
#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    println!("[PANIC] {info}");
    esp_hal::system::software_reset()
}
