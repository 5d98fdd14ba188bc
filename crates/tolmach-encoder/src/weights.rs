//! A model's `model.safetensors`, which is mapped into memory.

use std::fs::File;
use std::hash::Hasher;
use std::path::Path;

use candle_core::safetensors::SliceSafetensors;
use candle_core::{DType, Device, Tensor};
use tolmach_io::Array;
use twox_hash::XxHash3_64;

use crate::Error;

const WORDS: &str = "embeddings.word_embeddings.weight";

pub(crate) fn map(path: &Path) -> Result<Array<u8>, Error> {
    File::open(path)
        .and_then(|file| Array::map(&file))
        .map_err(|problem| Error::model(path, problem))
}

pub(crate) struct Weights<'a> {
    path: &'a Path,
    bytes: &'a Array<u8>,
    tensors: SliceSafetensors<'a>,
    /// A model with a task head has its encoder under a name.
    prefix: &'static str,
    /// Of every tensor that has been loaded.
    checksum: XxHash3_64,
}

impl<'a> Weights<'a> {
    pub(crate) fn new(path: &'a Path, bytes: &'a Array<u8>) -> Result<Self, Error> {
        let tensors =
            SliceSafetensors::new(bytes).map_err(|problem| Error::model(path, problem))?;
        let has_words = |prefix: &&str| tensors.get(&format!("{prefix}{WORDS}")).is_ok();
        let prefix = ["bert.", "roberta."].into_iter().find(has_words).unwrap_or_default();
        Ok(Self { path, bytes, tensors, prefix, checksum: XxHash3_64::new() })
    }

    pub(crate) fn checksum(&self) -> u64 {
        self.checksum.finish()
    }

    /// The tensor with this name and shape, in single precision.
    pub(crate) fn tensor(&mut self, name: &str, shape: &[usize]) -> Result<Tensor, Error> {
        let mut name = format!("{}{name}", self.prefix);
        if self.tensors.get(&name).is_err() {
            // The names of models that were converted from TensorFlow.
            name = name.replace("Norm.weight", "Norm.gamma").replace("Norm.bias", "Norm.beta");
        }
        let view = self.tensors.get(&name).map_err(|problem| Error::model(self.path, problem))?;
        if view.shape() != shape {
            return Err(self.misshapen(&name));
        }
        self.checksum.write(view.data());
        (self.tensors.load(&name, &Device::Cpu).and_then(|tensor| tensor.to_dtype(DType::F32)))
            .map_err(|problem| Error::model(self.path, problem))
    }

    pub(crate) fn values(&mut self, name: &str, shape: &[usize]) -> Result<Vec<f32>, Error> {
        let values = self.tensor(name, shape)?.flatten_all().and_then(|flat| flat.to_vec1());
        values.map_err(|problem| Error::model(self.path, problem))
    }

    /// The table with this name, of any number of rows. It stays in the file.
    pub(crate) fn table(&self, name: &str, width: usize) -> Result<Table, Error> {
        let name = format!("{}embeddings.{name}.weight", self.prefix);
        let view = self.tensors.get(&name).map_err(|problem| Error::model(self.path, problem))?;
        let start = view.data().as_ptr().addr() - self.bytes.as_ptr().addr();
        let bytes = self.bytes.cast(start..start + view.data().len());
        match (view.shape(), DType::try_from(view.dtype()), bytes) {
            (
                &[rows @ (1..), own],
                Ok(dtype @ (DType::F32 | DType::F16 | DType::BF16)),
                Some(bytes),
            ) if own == width => Ok(Table { bytes, dtype, rows, width }),
            _ => Err(self.misshapen(&name)),
        }
    }

    pub(crate) fn misshapen(&self, name: &str) -> Error {
        Error::model(self.path, format!("`{name}` does not fit the configuration"))
    }
}

/// Embeddings. Those of subwords are most of a multilingual model, and a text needs few of them.
pub(crate) struct Table {
    bytes: Array<u8>,
    dtype: DType,
    pub(crate) rows: usize,
    width: usize,
}

impl Table {
    /// An index past the table gives its last row.
    pub(crate) fn gather(&self, rows: impl Iterator<Item = usize>) -> candle_core::Result<Tensor> {
        let (size, mut bytes) = (self.width * self.dtype.size_in_bytes(), Vec::new());
        for row in rows {
            bytes.extend_from_slice(&self.bytes[row.min(self.rows - 1) * size..][..size]);
        }
        let shape = [bytes.len() / size, self.width];
        Tensor::from_raw_buffer(&bytes, self.dtype, &shape, &Device::Cpu)?.to_dtype(DType::F32)
    }
}
