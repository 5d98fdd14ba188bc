//! Progress bars, notes and warnings, all on standard error.

use std::io::{self, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};
use tolmach::core::{Event, Monitor};

use crate::messages::in_command_terms;

#[derive(Clone)]
pub(crate) struct Console {
    /// Draws only on a terminal.
    bar: ProgressBar,
    quiet: bool,
}

impl Console {
    pub(crate) fn new(quiet: bool) -> Self {
        Self { bar: if quiet { ProgressBar::hidden() } else { ProgressBar::no_length() }, quiet }
    }

    pub(crate) fn is_quiet(&self) -> bool {
        self.quiet
    }

    /// A monitor that shows what the library reports.
    pub(crate) fn monitor(&self) -> Monitor {
        let console = self.clone();
        Monitor::new(move |event| match event {
            Event::Stage { name, steps } => console.stage(name, steps),
            Event::Advance(steps) => console.bar.inc(steps),
            Event::Warning(message) => console.warn(message),
            Event::Summary(message) => console.note(message),
            _ => {}
        })
    }

    /// A monitor that shows the library's notes too.
    pub(crate) fn talkative_monitor(&self) -> Monitor {
        let (console, usual) = (self.clone(), self.monitor());
        Monitor::new(move |event| match event {
            Event::Note(message) => console.note(message),
            other => usual.report(other),
        })
    }

    pub(crate) fn stage(&self, name: &str, steps: u64) {
        let template = match steps {
            0 => "{spinner} {msg}",
            _ => "{spinner} {msg:28} [{bar:30}] {percent:>3}%  {elapsed}",
        };
        self.show(template, name, steps);
    }

    /// A monitor that counts results as they are printed. There is no counter if they go to a terminal.
    pub(crate) fn counter(&self, things: &str) -> Monitor {
        if io::stdout().is_terminal() {
            self.finish();
            return Monitor::default();
        }
        self.show("{spinner} {human_pos} {msg}  {elapsed}", things, 0);
        self.monitor()
    }

    fn show(&self, template: &str, name: &str, steps: u64) {
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        self.bar.set_style(style.progress_chars("=> "));
        self.bar.set_message(name.to_owned());
        self.bar.reset();
        self.bar.set_length(steps);
    }

    pub(crate) fn note(&self, message: &str) {
        if !self.quiet {
            self.bar.suspend(|| print_aside(&in_command_terms(message)));
        }
    }

    pub(crate) fn warn(&self, message: &str) {
        self.note(&format!("warning: {message}"));
    }

    /// Clears the bar, so that results do not run into it.
    pub(crate) fn finish(&self) {
        self.bar.finish_and_clear();
    }
}

pub(crate) fn print_aside(message: &str) {
    // If standard error is closed there is nobody to tell.
    let _ = writeln!(io::stderr(), "{message}");
}
