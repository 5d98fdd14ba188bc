//! The built-in decoders. They store nothing, so a model names them only by their [`DecoderKind`].

use std::sync::Arc;

use tolmach_align::Channel;
use tolmach_blocks::{BlockDecoder, BlockModel};
use tolmach_core::Request;
use tolmach_decode::{
    GreedyDecoder, GreedyStep, NoisyChannel, StackDecoder, WordGreedyDecoder, WordStackDecoder,
};
use tolmach_lm::NgramModel;

use crate::component::{AnyDecoderBuilder, DecoderBuilder, DecoderContext};
use crate::{DecoderKind, Error};

/// The block decoder extends each hypothesis that it keeps in about this many ways.
const POPS_PER_BEAM: usize = 20;

pub(crate) fn builder(kind: DecoderKind) -> Option<&'static dyn AnyDecoderBuilder> {
    Some(match kind {
        DecoderKind::Stack => &Stack,
        DecoderKind::Greedy => &Greedy,
        DecoderKind::WordStack => &WordStack,
        DecoderKind::WordGreedy => &WordGreedy,
        DecoderKind::Blocks => &Blocks(DecoderKind::Blocks),
        DecoderKind::ReverseBlocks => &Blocks(DecoderKind::ReverseBlocks),
        DecoderKind::Custom => return None,
    })
}

struct Stack;

impl DecoderBuilder for Stack {
    type Decoder = StackDecoder;

    fn build(&self, context: &DecoderContext<'_>) -> Result<StackDecoder, Error> {
        Ok(context.log_linear_model()?.into())
    }
}

struct Greedy;

impl DecoderBuilder for Greedy {
    type Decoder = GreedyDecoder;

    fn build(&self, context: &DecoderContext<'_>) -> Result<GreedyDecoder, Error> {
        Ok(context.log_linear_model()?.into())
    }

    fn trace(decoder: &GreedyDecoder, request: &Request<'_>) -> Option<Vec<GreedyStep>> {
        Some(decoder.trace(request))
    }
}

struct WordStack;

impl DecoderBuilder for WordStack {
    type Decoder = WordStackDecoder<NgramModel>;
    const USES_FEATURES: bool = false;

    fn build(&self, context: &DecoderContext<'_>) -> Result<Self::Decoder, Error> {
        Ok(WordStackDecoder::new(noisy_channel(context, DecoderKind::WordStack)?, context.search)?)
    }
}

struct WordGreedy;

impl DecoderBuilder for WordGreedy {
    type Decoder = WordGreedyDecoder<NgramModel>;
    const USES_FEATURES: bool = false;

    fn build(&self, context: &DecoderContext<'_>) -> Result<Self::Decoder, Error> {
        let model = noisy_channel(context, DecoderKind::WordGreedy)?;
        Ok(WordGreedyDecoder::new(model, context.search)?)
    }

    fn trace(decoder: &Self::Decoder, request: &Request<'_>) -> Option<Vec<GreedyStep>> {
        Some(decoder.trace(request))
    }
}

fn noisy_channel(
    context: &DecoderContext<'_>,
    decoder: DecoderKind,
) -> Result<NoisyChannel<NgramModel>, Error> {
    let found = context.components.find::<Channel>().zip(context.components.find());
    let (channel, language_model) = found.ok_or(Error::NotTrainedFor { decoder })?;
    Ok(NoisyChannel::new(channel.clone(), Arc::clone(language_model), context.weights)?)
}

struct Blocks(DecoderKind);

impl DecoderBuilder for Blocks {
    type Decoder = BlockDecoder;
    const USES_FEATURES: bool = false;

    fn build(&self, context: &DecoderContext<'_>) -> Result<BlockDecoder, Error> {
        let DecoderContext { components, weights, search, block_search } = *context;
        let model: &BlockModel =
            components.find::<BlockModel>().ok_or(Error::NotTrainedFor { decoder: self.0 })?;
        let model =
            if self.0 == DecoderKind::ReverseBlocks { model.reversed() } else { model.clone() };
        search.check()?;
        Ok(BlockDecoder::new(model, weights, block_search)?
            .with_beam(search.pop_limit.div_ceil(POPS_PER_BEAM))
            .with_unknown_words(search.unknown_words))
    }
}
