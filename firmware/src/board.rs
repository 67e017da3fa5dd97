//! The pins and peripherals. A port to another chip replaces this file. `docs/firmware.md` has the wiring.

use alloc::boxed::Box;

use aprs_tracker::{Action, Peer, Readings, Senses, Transmission};
use bme280_rs::{Bme280, Configuration, Oversampling, SensorMode};
use esp_hal::analog::adc::{Adc, AdcCalCurve, AdcConfig, AdcPin, Attenuation};
use esp_hal::gpio::{DriveMode, Input, InputConfig, InputSignal, Level, Output, OutputConfig, Pull};
use esp_hal::i2c::master::{self, I2c};
use esp_hal::ledc::channel::{self, Channel, ChannelHW, ChannelIFace};
use esp_hal::ledc::timer::{self, TimerIFace};
use esp_hal::ledc::{LSGlobalClkSource, Ledc, LowSpeed};
use esp_hal::peripherals::{ADC1, FLASH, GPIO0, Peripherals};
use esp_hal::rtc_cntl::{Rtc, RwdtStage};
use esp_hal::time::{Duration, Rate};
use esp_hal::timer::systimer::{SystemTimer, Unit};
use esp_hal::uart::{self, Uart};
use esp_hal::{Blocking, delay::Delay};
use esp_println::println;

/// It is not fed while the radio is keyed, so this is also the longest that PTT can stay down.
const WATCHDOG: Duration = Duration::from_secs(8);
/// Ten times the sample rate, so that a simple RC filter takes it out.
const PWM_RATE: Rate = Rate::from_khz(250);
/// The carrier comes up before the sound starts, and the filter drains before it goes.
const KEY_UP_MS: u32 = 50;
const KEY_DOWN_MS: u32 = 5;
/// Two equal resistors halve the battery's voltage. Below the lowest, there is no divider.
const DIVIDER: f64 = 2.0;
const LOWEST_BATTERY_V: f64 = 1.0;

pub struct Board {
    ptt: Output<'static>,
    radio_power: Output<'static>,
    squelch: Input<'static>,
    audio: Channel<'static, LowSpeed>,
    serial: Uart<'static, Blocking>,
    from_gps: Input<'static>,
    from_radio: Input<'static>,
    adc: Adc<'static, ADC1<'static>, Blocking>,
    battery: AdcPin<GPIO0<'static>, ADC1<'static>, AdcCalCurve<ADC1<'static>>>,
    weather: Option<Bme280<I2c<'static, Blocking>, Delay>>,
    rtc: Rtc<'static>,
}

impl Board {
    pub fn new(chip: Peripherals) -> (Self, FLASH<'static>) {
        let ptt = Output::new(chip.GPIO2, Level::High, OutputConfig::default());
        let radio_power = Output::new(chip.GPIO8, Level::Low, OutputConfig::default());
        let mut rtc = Rtc::new(chip.RTC_TIMER);
        rtc.rwdt.set_timeout(RwdtStage::Stage0, WATCHDOG);
        rtc.rwdt.enable();

        // The channel borrows its timer for good.
        let pwm = Box::leak(Box::new(Ledc::new(chip.LEDC)));
        pwm.set_global_slow_clock(LSGlobalClkSource::APBClk);
        let timer = Box::leak(Box::new(pwm.timer::<LowSpeed>(timer::Number::Timer0)));
        let (duty, clock_source) = (timer::config::Duty::Duty8Bit, timer::LSClockSource::APBClk);
        timer
            .configure(timer::config::Config { duty, clock_source, frequency: PWM_RATE })
            .expect("the PWM rate is in range");
        let mut audio = pwm.channel(channel::Number::Channel0, chip.GPIO1);
        audio
            .configure(channel::config::Config { timer, duty_pct: 50, drive_mode: DriveMode::PushPull })
            .expect("the timer is set up");

        let mut adc_config = AdcConfig::new();
        let battery = adc_config.enable_pin_with_cal(chip.GPIO0, Attenuation::_11dB);
        let bus = I2c::new(chip.I2C0, master::Config::default()).expect("the default rate is in range");
        let pulled_up = InputConfig::default().with_pull(Pull::Up);
        let mut board = Self {
            ptt,
            radio_power,
            squelch: Input::new(chip.GPIO3, pulled_up),
            audio,
            serial: Uart::new(chip.UART1, uart::Config::default())
                .expect("the default rate is in range")
                .with_tx(chip.GPIO6),
            from_gps: Input::new(chip.GPIO7, pulled_up),
            from_radio: Input::new(chip.GPIO10, pulled_up),
            adc: Adc::new(chip.ADC1, adc_config),
            battery,
            weather: find_bme280(bus.with_sda(chip.GPIO4).with_scl(chip.GPIO5)),
            rtc,
        };
        board.carry_out(Action::Listen(Peer::Gps, 9600));
        (board, chip.FLASH)
    }

    pub fn feed_watchdog(&mut self) {
        self.rtc.rwdt.feed();
    }

    /// What has arrived. An overrun or a framing error loses some bytes, which the checksums then show.
    pub fn read<'a>(&mut self, buffer: &'a mut [u8]) -> &'a [u8] {
        let len = self.serial.read_buffered(buffer).unwrap_or(0);
        &buffer[..len]
    }

    pub fn carry_out(&mut self, action: Action) {
        match action {
            Action::Listen(peer, baud) => {
                self.serial
                    .apply_config(&uart::Config::default().with_baudrate(baud))
                    .expect("the rate is in range");
                InputSignal::U1RXD.connect_to(
                    &if peer == Peer::Gps { &self.from_gps } else { &self.from_radio }.peripheral_input(),
                );
            }
            Action::Write(bytes) => {
                // Nothing that is sent is longer than the port's buffer, and a loss shows as a missing reply.
                self.serial.write(&bytes).and_then(|_| self.serial.flush()).ok();
            }
            Action::RadioPower(on) => self.radio_power.set_level(on.into()),
            Action::Transmit(transmission) => self.transmit(&transmission),
            Action::Say(line) => println!("{line}"),
        }
    }

    /// Each sample's moment is counted from the start on the crystal's timer, so no error adds up.
    fn transmit(&mut self, transmission: &Transmission) {
        let levels = transmission.levels();
        self.ptt.set_low();
        Delay::new().delay_millis(KEY_UP_MS);
        let ticks = SystemTimer::ticks_per_second() as u32;
        let (mut due, mut remainder) = (SystemTimer::unit_value(Unit::Unit0), 0);
        for level in levels.chain([Transmission::MIDDLE]) {
            remainder += ticks;
            (due, remainder) =
                (due + u64::from(remainder / Transmission::RATE), remainder % Transmission::RATE);
            while SystemTimer::unit_value(Unit::Unit0) < due {}
            self.audio.set_duty_hw(level.into());
        }
        Delay::new().delay_millis(KEY_DOWN_MS);
        self.ptt.set_high();
    }
}

impl Senses for Board {
    fn is_channel_busy(&mut self) -> bool {
        self.squelch.is_low()
    }

    fn readings(&mut self) -> Readings {
        let millivolts = nb::block!(self.adc.read_oneshot(&mut self.battery)).ok();
        let sample = self.weather.as_mut().and_then(|sensor| sensor.read_sample().ok()).unwrap_or_default();
        Readings {
            battery_v: millivolts
                .map(|mv| DIVIDER * f64::from(mv) / 1000.0)
                .filter(|&volts| volts > LOWEST_BATTERY_V),
            temperature_c: sample.temperature.map(f64::from),
            pressure_hpa: sample.pressure.map(|pascals| f64::from(pascals) / 100.0),
            humidity_pct: sample.humidity.map(f64::from),
        }
    }
}

/// Modules come strapped to either of two addresses.
fn find_bme280(mut bus: I2c<'static, Blocking>) -> Option<Bme280<I2c<'static, Blocking>, Delay>> {
    const CHIP_ID_REGISTER: u8 = 0xD0;
    let is_there = |&address: &u8| {
        let mut id = [0];
        bus.write_read(address, &[CHIP_ID_REGISTER], &mut id).is_ok() && id == [bme280_rs::CHIP_ID]
    };
    let address = [0x76, 0x77].into_iter().find(is_there)?;
    let mut sensor = Bme280::new_with_address(bus, address, Delay::new());
    let sampling = Configuration::default()
        .with_temperature_oversampling(Oversampling::Oversample1)
        .with_pressure_oversampling(Oversampling::Oversample1)
        .with_humidity_oversampling(Oversampling::Oversample1)
        .with_standby_time(bme280_rs::StandbyTime::Millis1000)
        .with_sensor_mode(SensorMode::Normal);
    sensor.init().and_then(|()| sensor.set_sampling_configuration(sampling)).ok()?;
    Some(sensor)
}
