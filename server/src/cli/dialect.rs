//! The flags that every subcommand takes.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{
    model::{Dialect, TopicToken},
    project::Overrides,
};

#[derive(clap::Args)]
pub struct DialectArgs {
    /// How to read pipelines
    #[arg(long, value_parser = PossibleValuesParser::new(Dialect::NAMES)
        .try_map(|name| Dialect::named(&name, None).ok_or("not a dialect")))]
    dialect: Option<Dialect>,
    /// The topic token of `hack` (`%` unless given); any but `#` implies that dialect
    #[arg(long, value_parser = PossibleValuesParser::new(TopicToken::ALL.map(TopicToken::text))
        .try_map(|text| TopicToken::spelled(&text).ok_or("not a topic token")))]
    topic: Option<TopicToken>,
}

impl DialectArgs {
    pub fn overrides(&self) -> Overrides {
        Overrides { dialect: self.dialect, topic: self.topic }
    }
}
