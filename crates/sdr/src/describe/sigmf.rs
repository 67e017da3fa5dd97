//! SigMF metadata: the `.sigmf-meta` file that describes the samples in a `.sigmf-data` file.
//!
//! See the Signal Metadata Format Specification: "Dataset Format" for the names of the data types, "Global Object"
//! for `core:datatype` and `core:sample_rate`, and "Capture Segment Objects" for `core:frequency` and
//! `core:header_bytes`.

use serde_json::Value;

use super::description::Description;
use crate::Format;

/// Why SigMF metadata cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SigmfError {
    /// The text is not JSON.
    #[error("it is not JSON: {0}")]
    NotJson(serde_json::Error),
    /// The required `core:datatype` is missing, or is not a string.
    #[error("it names no core:datatype")]
    NoDatatype,
    /// `core:datatype` has this value, for which there is no [`Format`].
    #[error("its samples are {0:?}, which is not a type of IQ that can be read")]
    UnsupportedDatatype(String),
}

impl Description {
    /// Reads the text of a `.sigmf-meta` file. The centre frequency is that of the first capture segment.
    pub fn parse_sigmf(text: &str) -> Result<Self, SigmfError> {
        let metadata: Value = serde_json::from_str(text).map_err(SigmfError::NotJson)?;
        let global = &metadata["global"];
        let datatype = global["core:datatype"].as_str().ok_or(SigmfError::NoDatatype)?;
        let unsupported = || SigmfError::UnsupportedDatatype(datatype.into());
        let format =
            Format::named(datatype).filter(|&format| format != Format::Wav).ok_or_else(unsupported)?;
        let capture = &metadata["captures"][0];
        Ok(Self {
            format: Some(format),
            rate: global["core:sample_rate"].as_f64().map(|rate| rate.round() as u32),
            centre_hz: capture["core:frequency"].as_f64(),
            start: capture["core:header_bytes"].as_u64().unwrap_or(0),
            len: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_fault_has_its_own_error() {
        let error = |text| Description::parse_sigmf(text).unwrap_err();
        assert!(matches!(error("RIFF"), SigmfError::NotJson(_)));
        assert!(matches!(error(r#"{"global": {}}"#), SigmfError::NoDatatype));
        let real_samples = error(r#"{"global": {"core:datatype": "ri16_le"}}"#);
        assert!(matches!(real_samples, SigmfError::UnsupportedDatatype(name) if name == "ri16_le"));
    }
}
