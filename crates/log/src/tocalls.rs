//! The APRS device registry's `tocalls.yaml`.

use aprs_packet::{aprs::Devices, lines, text};
use yaml_rust2::scanner::{Scanner, TokenType};
use yaml_rust2::{Yaml, YamlLoader};

/// The largest file that [`read_tocalls`] takes. The registry is about 50 kB.
pub const MAX_TOCALLS_LEN: usize = 2 << 20;

/// Why a file is not the device registry.
#[derive(Debug, thiserror::Error)]
#[error("it is not a tocalls.yaml file: {0}")]
pub struct NotTocalls(String);

/// The equipment that a `tocalls.yaml` file names.
pub fn read_tocalls(file: &[u8]) -> Result<Devices, NotTocalls> {
    if file.len() > MAX_TOCALLS_LEN {
        return Err(NotTocalls("it is larger than 2 MB".into()));
    }
    let file = lines::normalise(file);
    let yaml = text::decode(&file);
    // A few of them can stand for gigabytes, and the registry has none.
    if Scanner::new(yaml.chars()).any(|token| matches!(token.1, TokenType::Alias(_))) {
        return Err(NotTocalls("it uses YAML aliases".into()));
    }
    let documents = YamlLoader::load_from_str(&yaml).map_err(|error| NotTocalls(error.to_string()))?;
    let root = documents.first().unwrap_or(&Yaml::Null);
    let section = |name: &str, keys: &[&str]| -> Vec<(String, String)> {
        let join = |item: &Yaml, keys: &[&str], gap| {
            keys.iter().filter_map(|&key| item[key].as_str()).collect::<Vec<_>>().join(gap)
        };
        let items = root[name].as_vec().into_iter().flatten();
        let pairs = items.map(|item| {
            (join(item, keys, ""), text::escape(join(item, &["vendor", "model"], " ").as_bytes()))
        });
        pairs.filter(|(key, name)| !key.is_empty() && !name.is_empty()).collect()
    };
    let mic_e = [section("mice", &["suffix"]), section("micelegacy", &["prefix", "suffix"])].concat();
    let devices = Devices { tocalls: section("tocalls", &["tocall"]), mic_e };
    if devices.tocalls.is_empty() { Err(NotTocalls("it has no list of tocalls".into())) } else { Ok(devices) }
}
