//! `bind MODULE FOLDER` writes the module, packed, and its JavaScript side into the folder.

use std::error::Error;
use std::fs::File;
use std::io;
use std::path::Path;

use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [module, folder] =
        <[String; 2]>::try_from(Vec::from_iter(std::env::args().skip(1))).or(Err("bind MODULE FOLDER"))?;
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).omit_default_module_path(true);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(&folder)?;
    Ok(pack(Path::new(&folder))?)
}

/// xz leaves 30% less than gzip, and many servers would not compress a module at all.
fn pack(folder: &Path) -> io::Result<()> {
    let options = XzOptions { check_type: CheckType::Crc32, ..XzOptions::with_preset(7) };
    let mut packed = XzWriter::new(File::create(folder.join("engine.wasm.xz"))?, options)?;
    io::copy(&mut File::open(folder.join("engine_bg.wasm"))?, &mut packed)?;
    packed.finish().map(drop)
}
