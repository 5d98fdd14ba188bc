//! Training, stage by stage: text, ids, links, tables, weights.

mod budget;
mod cluster;
mod fitting;
mod held_out;
mod learner;
mod links;
mod models;
mod plan;
mod resuming;
mod selection;
mod stages;
mod start_weights;
mod trainer;
mod updating;
mod usable;

pub use cluster::steps;
pub use trainer::Trainer;
