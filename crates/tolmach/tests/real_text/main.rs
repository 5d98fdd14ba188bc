//! Raw text as users bring it: what must survive translation, and how it is cased and spaced.

mod examples;
mod guarantees;
