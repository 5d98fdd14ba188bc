//! Runs wasm-bindgen, whose version must be that of the module. The lock file sees to that, and there
//! is nothing to install.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        bail!("usage: tolmach-wasm-bind MODULE.wasm FOLDER");
    };
    Bindgen::new()
        .input_path(module)
        .out_name("tolmach")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)
}
