//! The runs of one pipeline, or the one run of an evaluation.

use super::Finding;

#[derive(Debug, Default)]
pub struct Series {
    /// The last that is known of each stage, with its count.
    pub summary: Vec<Finding>,
    /// Those that were kept whole.
    pub runs: Vec<Run>,
    pub total: u64,
}

#[derive(Debug)]
pub struct Run {
    pub number: u64,
    pub findings: Vec<Finding>,
}
