//! The full-screen stepper.
