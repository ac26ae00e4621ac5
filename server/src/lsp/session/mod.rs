//! What the server keeps between requests: the client, its settings and its documents.

pub mod capabilities;
pub mod checking;
pub mod configuration;
pub mod document;
pub mod imports;
pub mod project_files;
pub mod recordings;
pub mod server;
pub mod settings;
pub mod snapshot;
pub mod typed;
