//! `tolmach translate`.

mod output;
mod query;

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use clap::{Args, ValueEnum};
use rayon::prelude::*;
use tolmach::document::{Document, DocumentFormat};
use tolmach::io::LineReader;
use tolmach::{Glossary, Translator};

use crate::markup::MarkupArgs;
use crate::model::{ModelArgs, SearchArgs};
use crate::report::{print_lines, print_text};
use crate::save::check_output;
use crate::{Context, UsageError};
use output::{OutputArgs, Printer};
use query::QueryArgs;

const AFTER_HELP: &str = "\
Examples:
  tolmach translate -m fr-en.tolmach < text.fr > text.en
  tolmach translate -m en-fr.tolmach messages.pot -o fr.po

Moses's usual flags work too, such as -f, -dl, -n-best-list FILE N, -xml-input and -t.";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Translate {
    #[command(flatten)]
    model: ModelArgs,

    /// A document, or lines of text: raw, unless the model was trained with --tokenized or comes from
    /// Moses
    #[arg(default_value = "-")]
    text: PathBuf,

    /// The input's format [default: by its name and content]
    #[arg(long, value_enum, value_name = "FORMAT")]
    format: Option<FormatName>,

    /// Where to save the translation [default: standard output]
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    destination: Option<PathBuf>,

    /// Replace some weights for this run, as in 'LM0= 0.5 WordPenalty0= -1'
    #[arg(long, value_name = "WEIGHTS")]
    weights: Vec<String>,

    /// Print the weights instead of translating
    #[arg(long)]
    show_weights: bool,

    #[command(flatten)]
    query: QueryArgs,

    #[command(flatten)]
    markup: MarkupArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    search: SearchArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Html,
    Markdown,
    Po,
    Xliff,
    Json,
    Srt,
    Vtt,
}

impl Translate {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let inputs = [&self.model.model, &self.text].into_iter().chain(&self.query.glossary);
        let destination = self.destination.as_deref().filter(|&path| path != Path::new("-"));
        destination.into_iter().try_for_each(|path| check_output(path, inputs.clone()))?;
        self.output.check(inputs)?;
        let translator = self.open_translator(context)?;
        if self.show_weights {
            context.console.finish();
            return print_lines(translator.moses_weights());
        }
        let glossary = self.query.read_glossary(&translator, context)?;
        let mut reader = context.input.open(&self.text)?;
        let Some(format) = self.document_format(&mut reader, &translator)? else {
            let printer = self.output.printer(destination)?;
            return self.translate_lines(&translator, glossary.as_ref(), reader, printer, context);
        };
        ensure!(
            !self.needs_lines(),
            UsageError(format!(
                "{} is {format}, for which only --glossary, --protect and the search flags apply; \
                 give --format text to translate its lines",
                reader.name()
            ))
        );
        let document = Document::read(reader, format)?;
        let translated = translator.translate_document(
            &document,
            glossary.as_ref(),
            &context.console.monitor(),
        )?;
        context.console.finish();
        match destination {
            Some(path) => Ok(translated.save(path)?),
            None => print_text([translated.to_bytes()]),
        }
    }

    fn open_translator(&self, context: &Context) -> Result<Translator> {
        let mut translator = self.model.open(context)?;
        self.search.apply(&mut translator)?;
        for weights in &self.weights {
            translator.set_moses_weights(weights).map_err(UsageError::of)?;
        }
        let mut markup = translator.markup_settings().clone();
        self.markup.apply(&mut markup);
        translator.set_markup_settings(&markup)?;
        if self.markup.no_exact_matches {
            translator.use_exact_matches(false);
        }
        Ok(translator)
    }

    fn needs_lines(&self) -> bool {
        self.query.needs_lines() || self.output.needs_lines()
    }

    fn document_format(
        &self,
        reader: &mut LineReader,
        translator: &Translator,
    ) -> Result<Option<DocumentFormat>> {
        Ok(Some(match self.format {
            None if self.query.is_xml() => return Ok(None),
            // Tokenised text may look like anything.
            None if !translator.tokenization().is_for_prose() => {
                return Ok(DocumentFormat::of_name(reader.name()));
            }
            None => return Ok(DocumentFormat::detect(reader)?),
            Some(FormatName::Text) => return Ok(None),
            Some(FormatName::Html) => DocumentFormat::Html,
            Some(FormatName::Markdown) => DocumentFormat::Markdown,
            Some(FormatName::Po) => DocumentFormat::Po,
            Some(FormatName::Xliff) => DocumentFormat::Xliff,
            Some(FormatName::Json) => DocumentFormat::Json,
            Some(FormatName::Srt) => DocumentFormat::Srt,
            Some(FormatName::Vtt) => DocumentFormat::Vtt,
        }))
    }

    fn translate_lines(
        &self,
        translator: &Translator,
        glossary: Option<&Glossary>,
        mut reader: LineReader,
        mut printer: Printer,
        context: &Context,
    ) -> Result<()> {
        let (monitor, mut done) = (context.console.counter("lines translated"), 0);
        let name = reader.name().to_owned();
        while let batch @ [_, ..] = &reader.next_batch()?[..] {
            let translate = |(index, line): (usize, &String)| {
                let place = || format!("{name}, line {}", done + index + 1);
                let parsed = self.query.parse(line).with_context(place)?;
                let query = self.query.of(line, parsed.as_ref(), glossary);
                let reply = self.output.reply(translator, done + index, query)?;
                monitor.advance(1)?;
                Ok(reply)
            };
            let lines = batch.par_iter().enumerate().with_max_len(1);
            printer.print(lines.map(translate).collect::<Result<_>>()?)?;
            done += batch.len();
        }
        printer.finish()
    }
}
