//! Trains and translates with two builds of the `tolmach` command, and compares them.

mod chart;
mod process;
mod turns;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;
use tolmach::corpus::Lines;
use tolmach::io::{LineReader, ReadSettings};
use tolmach::metrics::{Bleu, MetricTokenization, evaluate};

use chart::Point;
use process::{Cost, measure};

/// Compare this build with an earlier one, as whole processes. Memory is measured by GNU time.
#[derive(Parser)]
struct Arguments {
    /// The source and target files of the training, development and test sets
    #[arg(num_args = 6, required = true)]
    files: Vec<PathBuf>,
    /// The earlier build of the command
    #[arg(long)]
    baseline: PathBuf,
    /// The current build
    #[arg(long, default_value = "target/release/tolmach")]
    tolmach: PathBuf,
    /// The text is already tokenised, and is scored as it is
    #[arg(long)]
    tokenized: bool,
    /// The current build's recipe. The baseline has its default one
    #[arg(long, default_value = "best")]
    recipe: String,
    /// Runs of each training, in turns, of which the median time counts
    #[arg(long, default_value = "1")]
    training_runs: NonZeroUsize,
    /// The same for each translation
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
    /// Also try other sizes and pop limits, and draw size.svg and speed.svg in this folder
    #[arg(long, value_name = "FOLDER")]
    charts: Option<PathBuf>,
    /// The sizes for the chart, in MB
    #[arg(long, value_delimiter = ',', default_value = "3,5,10,20")]
    sizes: Vec<u32>,
    /// The pop limits for the chart
    #[arg(long, value_delimiter = ',', default_value = "10,25,50,150,400")]
    pop_limits: Vec<u32>,
}

const FILES: [&str; 6] = ["train.src", "train.tgt", "dev.src", "dev.tgt", "test.src", "test.tgt"];

const SHORT_SENTENCE_BYTES: usize = 40;

/// A build's name, which its model and its output also have, and its program.
type Build<'a> = (&'a str, &'a Path);

struct Bench<'a> {
    arguments: &'a Arguments,
    builds: [Build<'a>; 2],
    folder: &'a Path,
}

fn main() -> Result<()> {
    let (arguments, folder) = (&Arguments::parse(), tempfile::tempdir()?);
    for (path, name) in arguments.files.iter().zip(FILES) {
        fs::copy(path, folder.path().join(name)).with_context(|| path.display().to_string())?;
    }
    let builds = [("baseline", &*arguments.baseline), ("current", &*arguments.tolmach)];
    let bench = Bench { arguments, builds, folder: folder.path() };
    bench.compare_defaults()?;
    if let Some(charts) = &arguments.charts {
        fs::write(charts.join("size.svg"), bench.size_chart()?)?;
        fs::write(charts.join("speed.svg"), bench.speed_chart()?)?;
    }
    Ok(())
}

impl Bench<'_> {
    fn compare_defaults(&self) -> Result<()> {
        let sentences = read(&self.folder.join("test.src"))?;
        let short = sentences.iter().min_by_key(|line| line.len().abs_diff(SHORT_SENTENCE_BYTES));
        fs::write(self.folder.join("one.src"), short.unwrap_or_default())?;
        let training = self.time(self.arguments.training_runs, &|name| self.training(name))?;
        let opening =
            self.time(self.arguments.runs, &|name| format!("translate -m {name}.model one.src"))?;
        let translating = self.time(self.arguments.runs, &translating)?;

        println!(
            "| Build | Model, MB | BLEU | Training, s | MB | Test set on one thread, s | MB | One sentence, ms |"
        );
        println!("|---|---|---|---|---|---|---|---|");
        for (index, (name, _)) in self.builds.iter().enumerate() {
            println!(
                "| {name} | {:.1} | {:.2} | {:.1} | {:.0} | {:.2} | {:.0} | {:.0} |",
                self.megabytes(name)?,
                self.bleu(name)?,
                training[index].seconds,
                training[index].megabytes,
                translating[index].seconds,
                translating[index].megabytes,
                1000.0 * opening[index].seconds,
            );
        }
        println!(
            "\nThe current build trains {:.2} times as fast, and translates {:.2} times as fast.",
            training[0].seconds / training[1].seconds,
            translating[0].seconds / translating[1].seconds,
        );
        Ok(())
    }

    fn size_chart(&self) -> Result<String> {
        let run = |command: &str| measure(&self.arguments.tolmach, command, self.folder, "small");
        let point = |name: &str| -> Result<Point> {
            let (cost, score) = (self.megabytes(name)?, self.bleu(name)?);
            Ok(Point { label: format!("{score:.2}"), cost, score })
        };
        let curve = |command: &str, whole: &str| -> Result<Vec<Point>> {
            let sized = self.arguments.sizes.iter().map(|size| {
                run(&format!("{command} --max-size {size}M"))?;
                run(&translating("small"))?;
                point("small").inspect(|Point { cost, score, .. }| {
                    println!("{command}: {cost:.2} MB, BLEU {score:.2}")
                })
            });
            sized.chain([point(whole)]).collect()
        };
        let curves = [
            ("train --max-size, and the default", curve(&self.training("small"), "current")?),
            (
                "shrink --max-size, and the baseline's model",
                curve("shrink -m baseline.model -o small.model", "baseline")?,
            ),
        ];
        Ok(chart::draw(["Test BLEU", "Size of the model, MB"], &curves)?)
    }

    fn speed_chart(&self) -> Result<String> {
        let mut curves = self.builds.map(|(name, _)| (name, Vec::new()));
        for limit in &self.arguments.pop_limits {
            let costs = self.time(self.arguments.runs, &|name| {
                format!("{} --pop-limit {limit}", translating(name))
            })?;
            for ((name, points), Cost { seconds, .. }) in curves.iter_mut().zip(costs) {
                let score = self.bleu(name)?;
                println!("{name} at pop limit {limit}: {seconds:.2} s, BLEU {score:.2}");
                points.push(Point { label: limit.to_string(), cost: seconds, score });
            }
        }
        curves.reverse();
        let cost =
            "Seconds for the test set on one thread; points are labelled with their pop limit";
        Ok(chart::draw(["Test BLEU", cost], &curves)?)
    }

    /// Runs each build's `command`, in turns.
    fn time(&self, runs: NonZeroUsize, command: &dyn Fn(&str) -> String) -> Result<Vec<Cost>> {
        let run =
            |&(name, program): &Build<'_>| measure(program, &command(name), self.folder, name);
        turns::medians(runs, &self.builds, run, |cost| cost.seconds)
    }

    fn training(&self, name: &str) -> String {
        let flag = if self.arguments.tokenized { " --tokenized" } else { "" };
        let recipe = if name == "baseline" { "best" } else { &self.arguments.recipe };
        format!(
            "train train.src train.tgt --dev dev.src dev.tgt -o {name}.model --recipe {recipe}{flag}"
        )
    }

    fn megabytes(&self, name: &str) -> Result<f64> {
        Ok(fs::metadata(self.folder.join(format!("{name}.model")))?.len() as f64 / 1e6)
    }

    fn bleu(&self, output: &str) -> Result<f64> {
        let bleu = match self.arguments.tokenized {
            true => Bleu::new(MetricTokenization::None),
            false => Bleu::default(),
        };
        let files = [read(&self.folder.join(output))?, read(&self.folder.join("test.tgt"))?];
        let [translations, references] = files.each_ref().map(|lines| Vec::from_iter(lines.iter()));
        Ok(evaluate(&bleu, &translations, &[references])?.score)
    }
}

fn translating(name: &str) -> String {
    format!("translate -m {name}.model test.src --threads 1")
}

fn read(path: &Path) -> Result<Lines> {
    Ok(Lines::read(LineReader::open(path, &ReadSettings::default())?)?)
}
