mod cut_off;
mod occurrences;
mod rename;
mod same_output;
mod typescript;

const EXAMPLES: [&str; 5] = [
    include_str!("../../../../../examples/cleanup.pipe"),
    include_str!("../../../../../examples/composites.pipe"),
    include_str!("../../../../../examples/greeting.pipe"),
    include_str!("../../../../../examples/invoice.pipe"),
    include_str!("../../../../../examples/validation.pipe"),
];
