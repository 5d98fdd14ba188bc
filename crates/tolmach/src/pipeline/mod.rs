//! Training, stage by stage: text, ids, links, tables, weights.

mod budget;
mod fitting;
mod held_out;
mod learner;
mod links;
mod models;
mod plan;
mod selection;
mod stages;
mod start_weights;
mod trainer;
mod updating;

pub use trainer::Trainer;
