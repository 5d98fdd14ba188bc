//! A part-of-speech tagger that was trained separately.

use tolmach_tag::PerceptronTagger;

use super::in_sections::stored_in_sections;

stored_in_sections!(PerceptronTagger, "tolmach/perceptron-tagger", Tagger);
