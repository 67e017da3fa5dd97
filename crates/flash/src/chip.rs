//! The members of the ESP32 family.

use crate::{Refusal, refuse};

/// What the boot loader that we ship asks for.
const OUR_LEAST_REVISION: u16 = 3;

/// One kind of chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chip {
    /// As esptool and manifests write it.
    pub name: &'static str,
    /// As image headers have it.
    pub(crate) id: u16,
    /// Where its ROM looks for the boot loader.
    pub(crate) boot_offset: usize,
    /// A hundred times the major number, plus the minor, as image headers have it.
    revision: Option<u16>,
}

const CHIPS: [Chip; 7] = [
    Chip::new("ESP32", 0, 0x1000),
    Chip::new("ESP32-S2", 2, 0x1000),
    Chip::new("ESP32-C3", 5, 0),
    Chip::new("ESP32-S3", 9, 0),
    Chip::new("ESP32-C2", 12, 0),
    Chip::new("ESP32-C6", 13, 0),
    Chip::new("ESP32-H2", 16, 0),
];

impl Chip {
    const fn new(name: &'static str, id: u16, boot_offset: usize) -> Self {
        Self { name, id, boot_offset, revision: None }
    }

    /// The chip with this name, if it is one that we know.
    pub fn named(name: &str) -> Option<Self> {
        CHIPS.into_iter().find(|chip| chip.name == name)
    }

    /// The same chip in a known revision, so that firmware which needs a later one can be refused.
    pub fn with_revision(self, major: u8, minor: u8) -> Self {
        Self { revision: Some(100 * u16::from(major) + u16::from(minor)), ..self }
    }

    /// Whether our firmware can run on it.
    pub fn runs_ours(self) -> Result<(), Refusal> {
        if self.name != "ESP32-C3" {
            refuse!("our firmware is for the ESP32-C3, and this board has an {}", self.name);
        }
        self.is_at_least(OUR_LEAST_REVISION, "our firmware")
    }

    pub(crate) fn is_at_least(self, least: u16, subject: &str) -> Result<(), Refusal> {
        let name = |revision| format!("v{}.{}", revision / 100, revision % 100);
        match self.revision {
            Some(revision) if revision < least => refuse!(
                "this chip is too old: it is revision {}, and {subject} starts only on {} and later",
                name(revision),
                name(least)
            ),
            _ => Ok(()),
        }
    }

    pub(crate) fn name_of(id: u16) -> &'static str {
        CHIPS.iter().find(|chip| chip.id == id).map_or("unknown chip", |chip| chip.name)
    }
}
