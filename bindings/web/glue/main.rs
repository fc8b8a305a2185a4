//! Writes the JavaScript that calls a wasm module, as the much larger wasm-bindgen program would: `glue MODULE FOLDER`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("give a module and a folder".into());
    };
    let mut glue = wasm_bindgen_cli_support::Bindgen::new();
    glue.input_path(module).out_name("engine").web(true)?.typescript(true);
    glue.omit_default_module_path(true).remove_name_section(true).remove_producers_section(true);
    Ok(glue.generate(folder)?)
}
