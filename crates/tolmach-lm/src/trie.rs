//! A back-off model as one array in which each n-gram knows its context, followers and suffix.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use tolmach_io::{Error, Scratch, Spill};

use crate::ngrams::{Ngram, Symbol};

pub(crate) const ROOT: usize = 0;

/// Nodes that are linked at once, and so are held twice.
const BATCH: usize = 1 << 16;

/// An n-gram, with plain probabilities rather than logarithms.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Node {
    pub(crate) symbol: Symbol,
    pub(crate) context: u32,
    /// Its longest proper suffix that is in the model.
    pub(crate) suffix: u32,
    pub(crate) probability: f32,
    /// The probability of its symbol after the suffix of its context; 0 for a unigram.
    pub(crate) lower: f32,
    pub(crate) backoff: f32,
}

impl Node {
    /// The order below `ngram` starts at the node `contexts`.
    pub(crate) fn of(ngram: &Ngram, contexts: usize) -> Self {
        Self {
            symbol: ngram.symbol,
            context: contexts as u32 + ngram.context,
            probability: 10_f32.powf(ngram.log_probability),
            backoff: 10_f32.powf(ngram.backoff),
            ..Self::default()
        }
    }
}

/// The empty n-gram, and then each order sorted by context and symbol.
#[derive(Debug)]
pub(crate) struct Trie {
    pub(crate) nodes: Scratch<Node>,
    /// Where the followers of each node start, up to the last order, and where the last ones end.
    first_followers: Scratch<u32>,
    /// The nodes of each order from 1.
    pub(crate) orders: Vec<Range<usize>>,
}

impl Trie {
    /// An empty trie with room for so many n-grams.
    pub(crate) fn with_capacity(ngrams: usize, spill: &Spill) -> Result<Self, Error> {
        let mut nodes = Scratch::with_capacity(ngrams + 1, spill)?;
        nodes.push(Node { backoff: 1.0, ..Node::default() });
        let mut first_followers = Scratch::with_capacity(ngrams + 2, spill)?;
        first_followers.push(1);
        Ok(Self { nodes, first_followers, orders: Vec::new() })
    }

    /// Each order of `ngrams` must be sorted by context and symbol.
    pub(crate) fn new(ngrams: Vec<Scratch<Ngram>>, spill: &Spill) -> Result<Self, Error> {
        let mut trie = Self::with_capacity(ngrams.iter().map(|order| order.len()).sum(), spill)?;
        for order in ngrams {
            let contexts = trie.orders.last().map_or(ROOT, |lower| lower.start);
            trie.add_order(order.len(), &|index| Node::of(&order[index], contexts));
        }
        Ok(trie)
    }

    /// Adds the next order, which has `count` nodes, and fills in each `suffix` and `lower`.
    pub(crate) fn add_order(&mut self, count: usize, node: &(dyn Fn(usize) -> Node + Sync)) {
        let start = self.nodes.len();
        for first in (0..count).step_by(BATCH) {
            let batch = (first..count.min(first + BATCH)).into_par_iter();
            let linked: Vec<Node> = batch.map(|index| self.linked(node(index))).collect();
            linked.into_iter().for_each(|node| self.nodes.push(node));
        }
        let mut end = start;
        for context in self.first_followers.len() - 1..start {
            let later = self.nodes[end..].iter();
            end += later.take_while(|node| node.context as usize == context).count();
            self.first_followers.push(end as u32);
        }
        self.orders.push(start..self.nodes.len());
    }

    fn linked(&self, node: Node) -> Node {
        let (mut context, mut backoff) = (node.context as usize, 1.0);
        while context != ROOT {
            context = self.nodes[context].suffix as usize;
            if let Some(suffix) = self.follower(context, node.symbol) {
                let lower = backoff * self.nodes[suffix].probability;
                return Node { suffix: suffix as u32, lower, ..node };
            }
            backoff *= self.nodes[context].backoff;
        }
        Node { suffix: ROOT as u32, lower: 0.0, ..node }
    }

    #[inline]
    pub(crate) fn followers(&self, node: usize) -> Range<usize> {
        match self.first_followers.get(node..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => self.nodes.len()..self.nodes.len(),
        }
    }

    pub(crate) fn follower(&self, context: usize, symbol: Symbol) -> Option<usize> {
        let followers = self.followers(context);
        let found = self.nodes[followers.clone()].binary_search_by_key(&symbol, |node| node.symbol);
        found.ok().map(|offset| followers.start + offset)
    }

    /// What `node` adds to the probability that its context would give by backing off.
    #[inline]
    pub(crate) fn own_share(&self, node: &Node) -> f32 {
        node.probability - self.nodes[node.context as usize].backoff * node.lower
    }
}
