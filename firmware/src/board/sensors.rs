//! The battery's voltage, and a BME280 if there is one.

use aprs_tracker::Readings;
use bme280_rs::{Bme280, Configuration, Oversampling, SensorMode};
use esp_hal::analog::adc::{Adc, AdcCalCurve, AdcConfig, AdcPin, Attenuation};
use esp_hal::i2c::master::I2c;
use esp_hal::peripherals::{ADC1, GPIO0, GPIO3};
use esp_hal::{Blocking, delay::Delay};

/// Two equal resistors halve the battery's voltage. Below the lowest, there is no divider.
const DIVIDER: f64 = 2.0;
const LOWEST_BATTERY_V: f64 = 1.0;

type Calibrated<Pin> = AdcPin<Pin, ADC1<'static>, AdcCalCurve<ADC1<'static>>>;

/// Each of the ADC's pins is a type of its own.
pub enum BatteryPin<A = GPIO0<'static>, B = GPIO3<'static>> {
    Gpio0(A),
    Gpio3(B),
}

pub struct Sensors {
    adc: Adc<'static, ADC1<'static>, Blocking>,
    battery: BatteryPin<Calibrated<GPIO0<'static>>, Calibrated<GPIO3<'static>>>,
    weather: Option<Bme280<I2c<'static, Blocking>, Delay>>,
}

impl Sensors {
    pub fn new(adc: ADC1<'static>, battery: BatteryPin, bus: I2c<'static, Blocking>) -> Self {
        let mut config = AdcConfig::new();
        let battery = match battery {
            BatteryPin::Gpio0(pin) => BatteryPin::Gpio0(config.enable_pin_with_cal(pin, Attenuation::_11dB)),
            BatteryPin::Gpio3(pin) => BatteryPin::Gpio3(config.enable_pin_with_cal(pin, Attenuation::_11dB)),
        };
        Self { adc: Adc::new(adc, config), battery, weather: find_bme280(bus) }
    }

    pub fn read(&mut self) -> Readings {
        let millivolts = match &mut self.battery {
            BatteryPin::Gpio0(pin) => nb::block!(self.adc.read_oneshot(pin)).ok(),
            BatteryPin::Gpio3(pin) => nb::block!(self.adc.read_oneshot(pin)).ok(),
        };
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
