//! Reading textures back from the adapter.

use super::Gpu;
use super::gpu::{extent, rows_of};
use crate::{Error, Result};

/// A copy of four-byte texels that is on its way back.
pub(crate) struct Readback {
    gpu: Gpu,
    buffer: wgpu::Buffer,
    submission: wgpu::SubmissionIndex,
    row_bytes: usize,
    padded_row_bytes: usize,
}

impl Readback {
    /// Starts to copy the top left `size` of a texture, after everything submitted so far.
    pub(super) fn start(gpu: &Gpu, texture: &wgpu::Texture, size: [u32; 2]) -> Self {
        let row_bytes = size[0] as usize * 4;
        let padded_row_bytes = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = gpu.buffer(padded_row_bytes * size[1] as usize, usage);
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: rows_of(padded_row_bytes) };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, extent(size));
        let submission = gpu.submit([encoder.finish()]);
        Self { gpu: gpu.clone(), buffer, submission, row_bytes, padded_row_bytes }
    }

    /// Waits for the copy, and gives its rows with nothing between them.
    pub fn finish(self) -> Result<Vec<u8>> {
        let padded = mapped(&self.gpu, &self.buffer, self.submission)?;
        let mut bytes = Vec::with_capacity(padded.len());
        padded.chunks_exact(self.padded_row_bytes).for_each(|row| bytes.extend_from_slice(&row[..self.row_bytes]));
        Ok(bytes)
    }
}

/// A buffer's contents, once the submission that fills it is done.
pub(super) fn mapped(gpu: &Gpu, buffer: &wgpu::Buffer, submission: wgpu::SubmissionIndex) -> Result<wgpu::BufferView> {
    let (sender, receiver) = std::sync::mpsc::channel();
    buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
    gpu.wait(Some(submission))?;
    let failed = |cause: &dyn std::fmt::Display| Error::Device(format!("a picture could not be read back ({cause})"));
    // Another thread that polls the same device may be the one to run the callback.
    receiver.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
    buffer.get_mapped_range(..).map_err(|error| failed(&error))
}

/// A frame that is on its way back.
pub(crate) struct PendingImage {
    pub(super) readback: Readback,
    pub(super) size: [u32; 2],
    pub(super) is_opaque: bool,
}

impl PendingImage {
    pub fn finish(self) -> Result<image::RgbaImage> {
        let mut bytes = self.readback.finish()?;
        if !self.is_opaque {
            // Blending needs premultiplied alpha, and files need it straight.
            for pixel in bytes.chunks_exact_mut(4).filter(|pixel| !matches!(pixel[3], 0 | 255)) {
                let alpha = u32::from(pixel[3]);
                pixel[..3]
                    .iter_mut()
                    .for_each(|part| *part = ((u32::from(*part) * 255 + alpha / 2) / alpha).min(255) as u8);
            }
        }
        image::RgbaImage::from_raw(self.size[0], self.size[1], bytes)
            .ok_or_else(|| Error::Device("a picture came back cut short".into()))
    }
}
