//! How alike two words are in meaning.

/// Compares each word of a sentence with each word of its translation, in context.
pub trait WordSimilarity: Send + Sync {
    /// What is being compared, such as a model and its layer. A saved aligner records it, and opens
    /// only with a similarity of the same name.
    fn name(&self) -> String;

    /// For each pair of a source and a target sentence, a value from -1 to 1 for each source word
    /// with each target word, source word by source word. Unrelated words should be near 0, and
    /// translations above 0.3. It must accept empty and long sentences.
    fn similarities(&self, pairs: &[[&[&str]; 2]]) -> Vec<Vec<f32>>;
}
