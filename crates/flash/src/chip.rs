//! The members of the ESP32 family.

/// One kind of chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chip {
    /// As esptool and manifests write it.
    pub name: &'static str,
    /// As image headers have it.
    pub(crate) id: u16,
    /// Where its ROM looks for the boot loader.
    pub(crate) boot_offset: usize,
}

const CHIPS: [Chip; 7] = [
    Chip { name: "ESP32", id: 0, boot_offset: 0x1000 },
    Chip { name: "ESP32-S2", id: 2, boot_offset: 0x1000 },
    Chip { name: "ESP32-C3", id: 5, boot_offset: 0 },
    Chip { name: "ESP32-S3", id: 9, boot_offset: 0 },
    Chip { name: "ESP32-C2", id: 12, boot_offset: 0 },
    Chip { name: "ESP32-C6", id: 13, boot_offset: 0 },
    Chip { name: "ESP32-H2", id: 16, boot_offset: 0 },
];

impl Chip {
    /// The chip with this name, if it is one that we know.
    pub fn named(name: &str) -> Option<Self> {
        CHIPS.into_iter().find(|chip| chip.name == name)
    }

    pub(crate) fn name_of(id: u16) -> &'static str {
        CHIPS.iter().find(|chip| chip.id == id).map_or("unknown chip", |chip| chip.name)
    }
}
