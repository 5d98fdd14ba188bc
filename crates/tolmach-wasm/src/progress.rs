//! Passing progress and warnings to JavaScript's functions.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use js_sys::{Function, Object};
use tolmach::core::{Event, Monitor};
use wasm_bindgen::prelude::*;

use crate::values::{Result, Thrown, property};

/// A stage is reported about this many times.
const REPORTS: u64 = 100;

#[derive(Default)]
struct Listener {
    on_progress: Option<Function>,
    on_warning: Option<Function>,
    stage: String,
    done: u64,
    steps: u64,
    thrown: Option<JsValue>,
}

// A monitor's callback must be `Send`, and JavaScript's values are not. The module has one thread.
thread_local!(static LISTENER: RefCell<Listener> = RefCell::default());

/// Runs `work` with the `onProgress` and `onWarning` of `options`. If one throws, that cancels it.
pub(crate) fn monitored<T>(
    options: Option<&Object>,
    work: impl FnOnce(&Monitor) -> Result<T>,
) -> Result<T> {
    let [on_progress, on_warning] =
        ["onProgress", "onWarning"].map(|name| property(options, name).dyn_into().ok());
    let outer = LISTENER.replace(Listener { on_progress, on_warning, ..Listener::default() });
    let canceller = Arc::new(OnceLock::<Monitor>::new());
    let shared = Arc::clone(&canceller);
    let monitor = Monitor::new(move |event| {
        // It is taken out, because JavaScript may call the module again.
        let mut listener = LISTENER.take();
        if listener.thrown.is_none() {
            listener.thrown = listener.hear(event).err();
        }
        shared.get().filter(|_| listener.thrown.is_some()).inspect(|own| own.cancel());
        LISTENER.set(listener);
    });
    canceller.get_or_init(|| monitor.silenced());
    let result = work(&monitor);
    LISTENER.replace(outer).thrown.map_or(result, |thrown| Err(Thrown(thrown)))
}

impl Listener {
    fn hear(&mut self, event: Event<'_>) -> std::result::Result<(), JsValue> {
        match event {
            Event::Stage { name, steps } => {
                (self.stage, self.done, self.steps) = (name.into(), 0, steps)
            }
            Event::Advance(steps) => {
                let (before, interval) = (self.done, (self.steps / REPORTS).max(1));
                self.done += steps;
                if before / interval == self.done / interval {
                    return Ok(());
                }
            }
            Event::Warning(message) => {
                let warn = |own: &Function| own.call1(&JsValue::NULL, &message.into()).map(drop);
                return self.on_warning.iter().try_for_each(warn);
            }
            _ => return Ok(()),
        }
        let Some(report) = &self.on_progress else { return Ok(()) };
        let [done, steps] = [self.done, self.steps].map(|count| JsValue::from(count as f64));
        report.call3(&JsValue::NULL, &self.stage.as_str().into(), &done, &steps).map(drop)
    }
}
