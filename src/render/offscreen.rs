//! Reading textures back from the adapter.

use super::Gpu;
use super::gpu::{extent, rows_of};
use crate::{Error, Result};

/// A copy of texels that is on its way back.
pub(crate) struct Readback {
    gpu: Gpu,
    buffer: wgpu::Buffer,
    submission: wgpu::SubmissionIndex,
    /// In four-byte words across, and rows.
    size: [u32; 2],
}

impl Readback {
    /// Starts to copy the top left `size` of a texture, after everything submitted so far.
    pub(super) fn start(gpu: &Gpu, texture: &wgpu::Texture, size: [u32; 2]) -> Self {
        let words = size[0] * texture.format().block_copy_size(None).unwrap_or(4) / 4;
        let padded_row_bytes = (words as usize * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = gpu.buffer(padded_row_bytes * size[1] as usize, usage);
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: rows_of(padded_row_bytes) };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, extent(size));
        let submission = gpu.submit([encoder.finish()]);
        Self { gpu: gpu.clone(), buffer, submission, size: [words, size[1]] }
    }

    /// Waits for the copy, and gives its rows with nothing between them.
    pub fn finish(self) -> Result<Vec<u8>> {
        Ok(unpadded(&mapped(&self.gpu, &self.buffer, self.submission)?, self.size))
    }
}

pub(super) fn unpadded(rows: &[u8], size: [u32; 2]) -> Vec<u8> {
    let [row_bytes, height] = [size[0] as usize * 4, size[1] as usize];
    let mut bytes = Vec::with_capacity(row_bytes * height);
    rows.chunks_exact(rows.len() / height).for_each(|row| bytes.extend_from_slice(&row[..row_bytes]));
    bytes
}

/// A buffer's contents, once the submission that fills it is done.
pub(super) fn mapped(gpu: &Gpu, buffer: &wgpu::Buffer, submission: wgpu::SubmissionIndex) -> Result<wgpu::BufferView> {
    if cfg!(browser) {
        return Err(Error::setting("in a browser, a frame can only be drawn into a texture"));
    }
    let (sender, receiver) = std::sync::mpsc::channel();
    buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
    gpu.wait(Some(submission))?;
    let failed = |cause: &dyn std::fmt::Display| Error::Device(format!("a picture could not be read back ({cause})"));
    // Another thread that polls the same device may be the one to run the callback.
    receiver.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
    buffer.get_mapped_range(..).map_err(|error| failed(&error))
}

/// Premultiplied.
pub(super) enum Pixels {
    Drawn(Box<Readback>),
    Painted(Vec<u8>),
}

/// A frame that is on its way back.
pub(crate) struct PendingImage {
    pub(super) pixels: Pixels,
    pub(super) size: [u32; 2],
    pub(super) is_opaque: bool,
}

impl PendingImage {
    pub fn finish(self) -> Result<image::RgbaImage> {
        let mut bytes = match self.pixels {
            Pixels::Drawn(readback) => readback.finish()?,
            Pixels::Painted(bytes) => bytes,
        };
        if !self.is_opaque {
            bytes.as_chunks_mut().0.chunks_mut(256).for_each(straighten);
        }
        image::RgbaImage::from_raw(self.size[0], self.size[1], bytes)
            .ok_or_else(|| Error::Device("a picture came back cut short".into()))
    }
}

/// Blending needs premultiplied alpha, and files need it straight.
fn straighten(pixels: &mut [[u8; 4]]) {
    // Most runs are wholly opaque, which vector code sees at a glance.
    if pixels.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 == 255 {
        return;
    }
    for [color @ .., alpha] in pixels.iter_mut().filter(|pixel| !matches!(pixel[3], 0 | 255)) {
        let alpha = u32::from(*alpha);
        *color = color.map(|part| ((u32::from(part) * 255 + alpha / 2) / alpha).min(255) as u8);
    }
}
