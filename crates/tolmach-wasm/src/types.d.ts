export type Bytes = Uint8Array | ArrayBuffer;

/** A string with blanks between its tokens, or the tokens. */
export type Sentence = string | readonly string[];

/** If one of these throws, the work stops and throws the same. */
export interface Listeners {
    /** `steps` is 0 if it is not known. */
    onProgress?: (stage: string, done: number, steps: number) => void;
    onWarning?: (message: string) => void;
}

export interface CorpusSettings {
    format?: "joined" | "tsv" | "csv" | "json-lines" | "tmx" | "xliff" | "po";
    /** The source and the target language. By default the direction is the file's own. */
    languages?: [string | null, string | null];
    /** A table's source and target column, each by its name or its number from 1. */
    columns?: [string, string];
    keep_fuzzy?: boolean;
}

export interface TrainingOptions extends Listeners {
    /** `best`, `thorough`, `characters`, `moses`, or that of a paper. */
    recipe?: string;
    /** Named and nested as in the command's settings file, such as `{ updatable: true }`. */
    settings?: Record<string, unknown>;
}

export interface AlignerOptions extends Listeners {
    model?: "joint" | "hmm" | "diagonal" | "ibm1" | "ibm2" | "ibm3" | "ibm4";
    /** Plain EM on whole words from a uniform table. */
    textbook?: boolean;
    /** Fields of the library's `AlignerSettings`. */
    settings?: Record<string, unknown>;
}

export interface ScoreOptions {
    metric?: "bleu" | "chrf" | "chrf++" | "ter" | "wer" | "meteor" | "ribes";
    tokenization?: "13a" | "intl" | "zh" | "char" | "none";
    /** By default only TER, METEOR and RIBES ignore case. */
    lowercase?: boolean;
    /** BLEU's longest n-gram. */
    order?: number;
    /** Whether BLEU leaves out orders that the text is too short for, which suits one sentence. */
    effective_order?: boolean;
    /** METEOR's. */
    stemmer?: "porter" | "none";
}

export interface Score {
    score: number;
    /** The settings that reproduce it. */
    signature: string;
}

/** Positions count from 0. */
export interface Link {
    source: number;
    target: number;
    confidence: number;
}

/** The mean natural log probability of a word as a round began, in each direction that was trained. */
export interface Iteration {
    model: string;
    forward: number | null;
    reverse: number | null;
}

/** A sentence and its translation, cut into pieces that together are exactly those texts. */
export interface Inspection {
    source: InspectedPiece[];
    target: InspectedPiece[];
    confidence: number;
    is_exact_match: boolean;
}

export interface InspectedPiece {
    text: string;
    is_word: boolean;
    /** Indices of pieces of the other side. */
    links: number[];
    /** For a word of the translation. */
    confidence: number | null;
    /** For a source word, its likeliest translations and their probabilities. */
    alternatives: [string, number][];
}

export interface Stacks {
    /** The model's words for the sentence. */
    source: string[];
    /** One for each number of translated words. `size` counts the hypotheses that are not listed too. */
    stacks: { covered: number; size: number; hypotheses: PartialTranslation[] }[];
}

export interface PartialTranslation {
    /** From 1, by the sum of the two scores. */
    rank: number;
    /** In target order: source positions, and their target words. */
    phrases: [{ start: number; end: number }, string[]][];
    score: number;
    /** The estimated score of the words that are left. */
    future_score: number;
    /** Whether the best translation begins with it. */
    is_chosen: boolean;
}
