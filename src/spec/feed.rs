//! A picture that follows the screen. It is grabbed only when a frame asks, and replaced only if it has changed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use image::RgbaImage;

use super::Pixels;
use crate::Result;

/// Each call takes a new picture.
pub(crate) type Grabber = Box<dyn FnMut() -> Result<RgbaImage> + Send>;

/// Clones share the grabber.
#[derive(Clone)]
pub(crate) struct Feed(Arc<Shared>);

struct Shared {
    grabber: Mutex<Grabber>,
    /// With why the last grab failed, if it did.
    latest: Mutex<(Arc<Pixels>, Option<String>)>,
    is_grabbing: AtomicBool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Feed {
    pub fn new(first: RgbaImage, grabber: Grabber) -> Self {
        let latest = Mutex::new((Arc::new(first.into()), None));
        Self(Arc::new(Shared { grabber: grabber.into(), latest, is_grabbing: false.into() }))
    }

    pub fn latest(&self) -> Arc<Pixels> {
        locked(&self.0.latest).0.clone()
    }

    pub fn failure(&self) -> Option<String> {
        locked(&self.0.latest).1.as_ref().map(|cause| format!("the live picture stands still, since {cause}"))
    }

    /// Grabs now. If that fails, as when its window has closed, the last picture stays.
    pub fn refresh(&self) {
        let (grabbed, last) = (locked(&self.0.grabber)(), self.latest());
        *locked(&self.0.latest) = match grabbed {
            Ok(image) if image.width() == last.raster.extent().x && **image.as_raw() == *last.raster.bytes() => {
                (last, None)
            }
            Ok(image) => (Arc::new(image.into()), None),
            Err(error) => (last, Some(error.to_string())),
        };
    }

    /// Grabs on another thread, unless one is at it already.
    pub fn refresh_soon(&self) {
        if !self.0.is_grabbing.swap(true, Ordering::AcqRel) {
            let feed = self.clone();
            std::thread::spawn(move || {
                feed.refresh();
                feed.0.is_grabbing.store(false, Ordering::Release);
            });
        }
    }
}

impl PartialEq for Feed {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl std::fmt::Debug for Feed {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("Feed")
    }
}
