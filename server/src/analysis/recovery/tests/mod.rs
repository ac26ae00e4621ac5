mod edits;
mod examples;
mod scale;
