//! Checks every shader with naga, and every struct that it shares with Rust. No adapter is needed.

use std::mem::offset_of;

use super::pipelines::{Program, Shader};
use super::uniforms::Surface;
use super::{cushions, density, labels, particles, pictures, pieces, polygons, shapes, splat, strands, tone, warp};

pub(super) fn validated(source: &str) -> (naga::Module, naga::valid::ModuleInfo) {
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let mut validator = naga::valid::Validator::new(
        naga::valid::ValidationFlags::all(),
        naga::valid::Capabilities::SHADER_FLOAT32_ATOMIC,
    );
    let info = validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    (module, info)
}

/// The members of a WGSL struct with their offsets, and its size.
fn layout(shader: &Shader, name: &str) -> (Vec<(String, usize)>, usize) {
    let (module, _) = validated(shader.source);
    let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
    let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is not a struct") };
    (members.iter().map(|member| (member.name.clone().unwrap(), member.offset as usize)).collect(), *span as usize)
}

macro_rules! assert_twins {
    ($shader:expr, $name:literal, $rust:ty: $($field:ident)*) => {
        let (members, size) = layout(&$shader, $name);
        assert_eq!(members, [$((stringify!($field).to_owned(), offset_of!($rust, $field))),*], "{}", $shader.name);
        assert_eq!(size.next_multiple_of(16), size_of::<$rust>().next_multiple_of(16), "{}", $shader.name);
    };
}

#[test]
fn uniforms_are_laid_out_alike_in_rust_and_wgsl() {
    assert_twins!(labels::PROGRAM.shader, "Surface", Surface: target_size pixels_per_point unused);
    assert_twins!(labels::PROGRAM.shader, "Params", labels::Params: view atlas_side);
    assert_twins!(shapes::PROGRAM.shader, "Params", shapes::Params: view start_placement end_placement sizes progress opacity);
    assert_twins!(polygons::PROGRAM.shader, "Params", polygons::Params: view opacity moved recolored);
    assert_twins!(strands::PROGRAM.shader, "Params", strands::Params: view left right width opacity);
    assert_twins!(particles::PROGRAM.shader, "Params", particles::Params: view start_placement end_placement life grey veil first_shown form is_mortal);
    assert_twins!(pictures::PROGRAM.shader, "Params", pictures::Params: view rect opacity);
    assert_twins!(cushions::PROGRAM.shader, "Surface", Surface: target_size pixels_per_point unused);
    assert_twins!(density::PROGRAM.shader, "Params", tone::Params: view rect fallback texels_per_pixel hues_per_pixel opacity first_step hue_size);
    assert_twins!(pieces::PROGRAM.shader, "Params", pieces::Params: view spread origin progress stagger easing keyframe opacity steps);
    assert_twins!(pieces::TRACK.shader, "Params", pieces::TrackParams: view start heading length turn growth breadth blend opacity steps);
    assert_twins!(splat::COUNT, "Params", splat::Aim: easing per_x per_y origin size fraction_bits progress delay stride dots has_amounts has_bows);
    assert_twins!(splat::SHADE, "Params", splat::Shading: size stride classes mean_steps first_step first_context_step);
    assert_twins!(density::HUE.shader, "Params", density::Tally: height quarter first_plane classes mean_steps overlay);
    assert_twins!(warp::PROGRAM.shader, "Params", warp::Params: view to_pixels to_texels window sharpness pose per_texel progress stagger opacity has_skeleton);
    assert_twins!(density::BIN, "Params", density::Binning: left right height stretch reach stride first_cell padded_height rows has_mask has_classes planes);
    assert_twins!(density::TRANSFORM.shader, "Params", density::Step: source_reach reach quarter is_whole height);
}

#[test]
fn vertex_attributes_cover_their_structs_exactly() {
    for Program { shader, buffer, .. } in [
        shapes::PROGRAM,
        polygons::PROGRAM,
        pieces::PROGRAM,
        pieces::TRACK,
        strands::PROGRAM,
        labels::PROGRAM,
        particles::PROGRAM,
        cushions::PROGRAM,
        warp::PROGRAM,
    ] {
        let buffer = buffer.unwrap();
        let covered: u64 = buffer.attributes.iter().map(|attribute| attribute.format.size()).sum();
        assert_eq!(covered, buffer.array_stride, "{}", shader.name);
    }
}
