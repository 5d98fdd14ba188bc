//! The phrase table that training extracts, or that is imported from Moses.

use tolmach_phrase::Table;

use super::in_sections::stored_in_sections;

stored_in_sections!(Table, "tolmach/phrase-table", PhraseTable);
