//! Checked definitions and a query to rules.
