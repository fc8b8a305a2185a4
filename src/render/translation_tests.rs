//! Translates every shader for every back end, as wgpu would on a machine that has it. No adapter is needed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use naga::back::{glsl, hlsl, msl, spv};
use naga::valid::ModuleInfo;
use naga::{ImageClass, Module, ShaderStage, TypeInner};

use super::shader_tests::validated;

type Translated = Result<(), Box<dyn std::error::Error>>;

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// The files of each shader that a pass asks for. They are read from the passes' source, so that none is forgotten.
fn requested(root: &Path) -> BTreeSet<Vec<String>> {
    let mut shaders = BTreeSet::new();
    for path in files_under(&root.join("src/render")) {
        for call in std::fs::read_to_string(path).unwrap().split(concat!("shader!", "(")).skip(1) {
            let names = call[..call.find(')').unwrap()].split('"').skip(1).step_by(2);
            shaders.insert(["common"].into_iter().chain(names).map(|name| format!("{name}.wgsl")).collect());
        }
    }
    shaders
}

fn to_msl(module: &Module, info: &ModuleInfo) -> Translated {
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, translated) = msl::write_string(module, info, &options, &Default::default())?;
    Ok(translated.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

fn to_hlsl(module: &Module, info: &ModuleInfo) -> Translated {
    let translated =
        hlsl::Writer::new(String::new(), &Default::default(), &Default::default()).write(module, info, None)?;
    Ok(translated.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

fn to_spirv(module: &Module, info: &ModuleInfo) -> Translated {
    Ok(spv::write_vec(module, info, &Default::default(), None).map(drop)?)
}

/// Drawing must do with ES 3.0, which is also WebGL 2. Compute shaders came with 3.1, as did the storage textures
/// that hold their results.
fn to_glsl_es(module: &Module, info: &ModuleInfo) -> Translated {
    let is_stored = |ty: &naga::Type| matches!(ty.inner, TypeInner::Image { class: ImageClass::Storage { .. }, .. });
    let follows_compute = module.types.iter().any(|(_, ty)| is_stored(ty));
    for entry in &module.entry_points {
        let needs_compute = follows_compute || entry.stage == ShaderStage::Compute;
        let version = glsl::Version::new_gles(if needs_compute { 310 } else { 300 });
        let options = glsl::Options { version, ..Default::default() };
        let pipeline =
            glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
        glsl::Writer::new(String::new(), module, info, &options, &pipeline, Default::default())?.write()?;
    }
    Ok(())
}

#[test]
fn every_shader_translates_to_msl_hlsl_spirv_and_glsl_es() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = root.join("shaders");
    let shaders = requested(root);
    let used: BTreeSet<PathBuf> = shaders.iter().flatten().map(|name| folder.join(name)).collect();
    assert_eq!(used, files_under(&folder).into_iter().collect());

    for files in shaders {
        let source: String = files.iter().map(|name| std::fs::read_to_string(folder.join(name)).unwrap()).collect();
        let (module, info) = validated(&source);
        assert!(!module.entry_points.is_empty(), "{files:?}");
        // Only Vulkan's software adapter is given float atomics.
        if files.iter().any(|name| name == "float_bins.wgsl") {
            to_spirv(&module, &info).unwrap();
            continue;
        }
        let translations = [
            ("MSL", to_msl(&module, &info)),
            ("HLSL", to_hlsl(&module, &info)),
            ("SPIR-V", to_spirv(&module, &info)),
            ("GLSL ES", to_glsl_es(&module, &info)),
        ];
        for (language, translated) in translations {
            translated.unwrap_or_else(|error| panic!("{files:?} in {language}: {error}"));
        }
    }
}
