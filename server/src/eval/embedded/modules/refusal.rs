//! Why a specifier gives no module.

use std::fmt;

use super::find::Request;
use crate::eval::job::USE_NODE;

pub enum Refusal {
    BuiltIn,
    /// A native addon or WebAssembly.
    Binary,
    Url,
    Unsaved,
    Outside,
    NoFile,
    NoPackage {
        /// A folder above the workspace has packages, which only Node may load.
        may_be_above: bool,
    },
    NotExported,
    NotInImports,
    NotSource,
    Other(String),
}

impl Refusal {
    /// Node's `code`, by which a package tells that an optional dependency is missing.
    pub fn code(&self, request: Request) -> Option<&'static str> {
        match (self, request) {
            (Self::NoFile | Self::NoPackage { .. }, Request::Import) => {
                Some("ERR_MODULE_NOT_FOUND")
            }
            (Self::NoFile | Self::NoPackage { .. }, Request::Require) => Some("MODULE_NOT_FOUND"),
            (Self::NotExported, _) => Some("ERR_PACKAGE_PATH_NOT_EXPORTED"),
            (Self::NotInImports, _) => Some("ERR_PACKAGE_IMPORT_NOT_DEFINED"),
            _ => None,
        }
    }

    fn is_for_node(&self) -> bool {
        use Refusal::*;
        matches!(self, BuiltIn | Binary | Url | NoPackage { may_be_above: true })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::BuiltIn => "the embedded runtime has none of Node's modules.",
            Self::Binary => "the embedded runtime loads no native addon or WebAssembly.",
            Self::Url => "the embedded runtime loads no URL but `file:`.",
            Self::Unsaved => "this text is in no folder. Save it first.",
            Self::Outside => "it is outside the workspace.",
            Self::NoFile => "there is no such file. Write its whole name, with the extension.",
            Self::NoPackage { .. } => {
                "no package in the workspace has it. \
                 Install the package, or begin a file's path with `./` or `../`."
            }
            Self::NotExported => "the package's `exports` do not list it.",
            Self::NotInImports => "the `imports` of the nearest package.json do not list it.",
            Self::NotSource => "only source and JSON files can be imported.",
            Self::Other(reason) => reason,
        })?;
        if self.is_for_node() { write!(out, " {USE_NODE}") } else { Ok(()) }
    }
}
