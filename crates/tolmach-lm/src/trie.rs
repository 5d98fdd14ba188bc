//! A back-off model as one array in which each n-gram knows its context, followers and suffix.

use std::ops::Range;

use rayon::prelude::*;

use crate::ngrams::{Ngram, Ngrams, Symbol};

pub(crate) const ROOT: usize = 0;

/// An n-gram, with plain probabilities rather than logarithms.
#[derive(Clone, Copy, Debug, Default)]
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
    pub(crate) nodes: Vec<Node>,
    /// Where the followers of each node start, up to the last order, and where the last ones end.
    first_followers: Vec<u32>,
    /// The nodes of each order from 1.
    pub(crate) orders: Vec<Range<usize>>,
}

impl Trie {
    pub(crate) fn with_capacity(ngrams: usize) -> Self {
        let mut nodes = Vec::with_capacity(ngrams + 1);
        nodes.push(Node { backoff: 1.0, ..Node::default() });
        Self { nodes, first_followers: vec![1], orders: Vec::new() }
    }

    /// Each order of `ngrams` must be sorted by context and symbol.
    pub(crate) fn new(ngrams: Ngrams) -> Self {
        let mut trie = Self::with_capacity(ngrams.iter().map(Vec::len).sum());
        for order in ngrams {
            let contexts = trie.orders.last().map_or(ROOT, |lower| lower.start);
            trie.add_order(order.par_iter().map(|ngram| Node::of(ngram, contexts)));
        }
        trie
    }

    /// Adds the next order, and fills in each `suffix` and `lower`.
    pub(crate) fn add_order(&mut self, nodes: impl IndexedParallelIterator<Item = Node>) {
        let start = self.nodes.len();
        let linked: Vec<Node> = nodes.map(|node| self.linked(node)).collect();
        self.nodes.extend(linked);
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
