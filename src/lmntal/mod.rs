//! The general LMNtal engine, and the export to it.
