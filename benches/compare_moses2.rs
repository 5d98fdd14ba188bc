//! Decodes with Tolmach and moses2 at several pop limits, and draws time against model score.

mod chart;
mod process;
mod turns;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use tolmach::io::{LineReader, ReadSettings};
use tolmach::{Monitor, Translator};

use chart::Point;
use process::{Cost, measure};

/// Time whole decoders on one Moses model, each in its own binary format. The model has the
/// standard features. Memory is measured by GNU time.
#[derive(Parser)]
struct Arguments {
    /// The model's moses.ini
    ini: PathBuf,
    /// Tokenised text to translate
    text: PathBuf,
    /// The folder that has moses2, CreateProbingPT and build_binary
    #[arg(long)]
    moses: PathBuf,
    /// The tolmach command
    #[arg(long, default_value = "target/release/tolmach")]
    tolmach: PathBuf,
    /// Tolmach's pop limits
    #[arg(long, value_delimiter = ',', default_value = "50,100,150,200,250,400,600,1000,2000")]
    ours: Vec<usize>,
    /// moses2's pop limits
    #[arg(long, value_delimiter = ',', default_value = "100,400,1000,5000")]
    theirs: Vec<usize>,
    /// Threads for each
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// Runs at each limit, of which the median time counts
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
    /// Where to draw the curves
    #[arg(long)]
    svg: Option<PathBuf>,
}

struct Row {
    pop_limit: usize,
    score: f64,
    cost: Cost,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    prepare(&arguments, folder)?;
    let moses2 = arguments.moses.join("moses2");
    let ours =
        arguments.ours.iter().map(|&limit| (&arguments.tolmach, "translate -f model", limit));
    let theirs = arguments.theirs.iter().map(|&limit| (&moses2, "-f moses2.ini", limit));
    let searches = Vec::from_iter(ours.chain(theirs));
    let run = |&(program, model, limit): &(&PathBuf, &str, usize), more: &str| {
        let limits = format!("-threads {} -cube-pruning-pop-limit {limit}", arguments.threads);
        measure(program, &format!("{model} -i text {limits}{more}"), folder, "output")
    };
    let costs =
        turns::medians(arguments.runs, &searches, |search| run(search, ""), |cost| cost.seconds)?;
    let mut ours = Vec::new();
    for (search, cost) in searches.iter().zip(costs) {
        // Scores come from a run of their own, in case keeping them slows a decoder down.
        run(search, " -n-best-list best 1")?;
        let score = mean_score(&folder.join("best"))?;
        ours.push(Row { pop_limit: search.2, score, cost });
    }
    let theirs = ours.split_off(arguments.ours.len());

    println!(
        "| Decoder | Pop limit | Mean model score | Seconds | MB | Tolmach reaches that score |"
    );
    println!("|---|---|---|---|---|---|");
    let print = |name: &str, Row { pop_limit, score, cost }: &Row, verdict: &str| {
        println!(
            "| {name} | {pop_limit} | {score:.4} | {:.2} | {:.0} |{verdict} |",
            cost.seconds, cost.megabytes
        );
    };
    ours.iter().for_each(|row| print("Tolmach", row, ""));
    for row in &theirs {
        let as_good = ours.iter().filter(|own| own.score >= row.score).map(|own| own.cost.seconds);
        let verdict = as_good
            .reduce(f64::min)
            .map(|seconds| format!(" {:.1} times as fast", row.cost.seconds / seconds));
        print("moses2", row, &verdict.unwrap_or_else(|| " at none of these limits".to_owned()));
    }
    if let Some(path) = &arguments.svg {
        let point = |row: &Row| Point {
            label: row.pop_limit.to_string(),
            cost: row.cost.seconds,
            score: row.score,
        };
        let curves = [("Tolmach", &ours), ("moses2", &theirs)]
            .map(|(name, rows)| (name, rows.iter().map(point).collect()));
        let cost = "Seconds for the whole process; points are labelled with their pop limit";
        fs::write(path, chart::draw(["Mean model score", cost], &curves)?)?;
    }
    Ok(())
}

fn lines(path: &Path) -> Result<Vec<String>> {
    Ok(LineReader::open(path, &ReadSettings::default())?.read_all()?)
}

/// Puts the text, and the model in each decoder's fastest form, into `folder`.
fn prepare(arguments: &Arguments, folder: &Path) -> Result<()> {
    fs::write(folder.join("text"), lines(&arguments.text)?.join("\n") + "\n")?;
    let translator = Translator::import_moses(&arguments.ini)?;
    translator.save(folder.join("model"))?;
    translator.export_moses(folder, &Monitor::default())?;

    // moses2 takes each pair's reordering scores from its row, and both tables are in one order.
    let (phrases, reordering) =
        (lines(&folder.join("phrase-table.gz"))?, lines(&folder.join("reordering-table.gz"))?);
    let row = |(pair, scores): (&String, &String)| {
        format!("{pair} {{{{LexRO {}}}}}\n", scores.rsplit("||| ").next().unwrap_or_default())
    };
    fs::write(folder.join("joined"), phrases.iter().zip(&reordering).map(row).collect::<String>())?;
    let table = "--num-scores 4 --num-lex-scores 6 --log-prob --input-pt joined --output-dir table";
    measure(&arguments.moses.join("CreateProbingPT"), table, folder, "output")?;
    measure(&arguments.moses.join("build_binary"), "probing lm.arpa.gz lm", folder, "output")?;
    let binary = |word: &str| match word.rsplit(['/', '=']).next().unwrap_or_default() {
        "PhraseDictionaryMemory" => "ProbingPT".to_owned(),
        "phrase-table.gz" => "path=table".to_owned(),
        "reordering-table.gz" => "property-index=0".to_owned(),
        "lm.arpa.gz" => "path=lm".to_owned(),
        _ => word.to_owned(),
    };
    let ini = lines(&folder.join("moses.ini"))?;
    let ini = ini.iter().map(|line| Vec::from_iter(line.split(' ').map(binary)).join(" ") + "\n");
    Ok(fs::write(folder.join("moses2.ini"), ini.collect::<String>())?)
}

fn mean_score(n_best: &Path) -> Result<f64> {
    let mut best = lines(n_best)?;
    // moses2 can list more than it is asked for.
    best.dedup_by(|a, b| a.split(' ').next() == b.split(' ').next());
    let score = |line: &String| line.rsplit("|||").next()?.trim().parse::<f64>().ok();
    let scores: Vec<f64> =
        best.iter().map(score).collect::<Option<_>>().context("a line has no score")?;
    ensure!(!scores.is_empty(), "the decoder gave no translations");
    Ok(scores.iter().sum::<f64>() / scores.len() as f64)
}
