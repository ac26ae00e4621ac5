use super::{Outcome, Status};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err(Status::Unusable)
}
