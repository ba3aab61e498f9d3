//! Running an engine: limits, history, comparing and exploring.
