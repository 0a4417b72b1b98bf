//! Ways of not playing some messages, rounds or cells. Each names the `Properties` that it needs.

pub mod bypass;
pub mod frozen;
pub mod quiet;
pub mod twins;
pub mod verdicts;
