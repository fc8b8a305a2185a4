//! How long each part of a frame takes, on the processor and, where it has timestamp queries, on the adapter.

use std::time::Duration;

use web_time::Instant;

use super::Gpu;
use super::offscreen::mapped;
use crate::Result;

/// Counting lines and dots; painting, cached layers and uploads; and the render pass.
pub(crate) const PASSES: [&str; 3] = ["aggregate", "prepare", "draw"];
const MARKS: usize = PASSES.len() + 1;
pub(super) const FEATURES: wgpu::Features =
    wgpu::Features::TIMESTAMP_QUERY.union(wgpu::Features::TIMESTAMP_QUERY_INSIDE_ENCODERS);

/// The time of each of `PASSES`.
pub(crate) struct PassTimes {
    pub processor: [Duration; 3],
    pub adapter: Option<[Duration; 3]>,
}

pub(super) struct Timer {
    marks: Vec<Instant>,
    /// The queries, the buffer that they are resolved into, and the one that is read.
    queries: Option<(wgpu::QuerySet, wgpu::Buffer, wgpu::Buffer)>,
}

impl Timer {
    pub fn new(gpu: &Gpu) -> Self {
        use wgpu::BufferUsages as Usage;
        let queries = gpu.device.features().contains(FEATURES).then(|| {
            let descriptor =
                wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: MARKS as u32 };
            let resolved = gpu.buffer(8 * MARKS, Usage::QUERY_RESOLVE | Usage::COPY_SRC);
            let readable = gpu.buffer(8 * MARKS, Usage::MAP_READ | Usage::COPY_DST);
            (gpu.device.create_query_set(&descriptor), resolved, readable)
        });
        Self { marks: Vec::new(), queries }
    }

    /// Called before each pass, and after the last.
    pub fn mark(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if self.marks.len() == MARKS {
            self.marks.clear();
        }
        if let Some((queries, ..)) = &self.queries {
            encoder.write_timestamp(queries, self.marks.len() as u32);
        }
        self.marks.push(Instant::now());
    }

    /// Of the last frame, once the adapter has finished it. `None` if there has been no frame.
    pub fn read(&self, gpu: &Gpu) -> Result<Option<PassTimes>> {
        if self.marks.len() < MARKS {
            return Ok(None);
        }
        let adapter = self.queries.as_ref().map(|(queries, resolved, readable)| {
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            encoder.resolve_query_set(queries, 0..MARKS as u32, resolved, 0);
            encoder.copy_buffer_to_buffer(resolved, 0, readable, 0, None);
            let ticks: Vec<u64> = bytemuck::pod_collect_to_vec(&mapped(gpu, readable, gpu.submit([encoder.finish()]))?);
            readable.unmap();
            let nanoseconds = |pass: usize| {
                ticks[pass + 1].saturating_sub(ticks[pass]) as f64 * f64::from(gpu.queue.get_timestamp_period())
            };
            Result::<_>::Ok(std::array::from_fn(|pass| Duration::from_nanos(nanoseconds(pass) as u64)))
        });
        let processor = std::array::from_fn(|pass| self.marks[pass + 1] - self.marks[pass]);
        Ok(Some(PassTimes { processor, adapter: adapter.transpose()? }))
    }
}
