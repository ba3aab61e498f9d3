//! The membrane graph and the firing of rules.
