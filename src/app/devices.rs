//! What reaches the window from outside the display's own events: a TUIO table, and the global key.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Receiver;

use global_hotkey::hotkey::HotKey;
use global_hotkey::{GlobalHotKeyEvent, GlobalHotKeyManager, HotKeyState};

use super::Waker;
use super::tuio::{self, Touch};
use crate::transmogrify::Table;
use crate::{Error, Result};

const USUAL_KEY: &str = "ctrl+shift+F12";

pub(super) struct Devices {
    touches: Option<Receiver<Touch>>,
    /// With its name. It is taken from other programs only once a canvas is open.
    key: Option<(HotKey, String)>,
    manager: Option<GlobalHotKeyManager>,
    is_key_pressed: Arc<AtomicBool>,
}

impl Devices {
    pub fn new(table: &Table, wake: Waker) -> Result<Self> {
        let name = Some(table.hotkey.as_deref().unwrap_or(USUAL_KEY)).filter(|name| *name != "none");
        let misnamed =
            |name: &str| Error::setting(format!("'{name}' is no --hotkey; write it like {USUAL_KEY}, or give none"));
        let key =
            name.map(|name| name.parse().map(|key| (key, name.to_owned())).map_err(|_| misnamed(name))).transpose()?;
        let touches = table.tuio.map(|address| tuio::listen(address, wake.clone())).transpose()?;
        let is_key_pressed = Arc::new(AtomicBool::new(false));
        let pressed = is_key_pressed.clone();
        GlobalHotKeyEvent::set_event_handler(Some(move |event: GlobalHotKeyEvent| {
            pressed.fetch_or(event.state == HotKeyState::Pressed, Relaxed);
            wake();
        }));
        Ok(Self { touches, key, manager: None, is_key_pressed })
    }

    /// Takes the global key, the first time that it is called. Gives a warning if it cannot.
    pub fn claim_key(&mut self) -> Option<String> {
        let (key, name) = self.key.take()?;
        let claimed = GlobalHotKeyManager::new().and_then(|manager| self.manager.insert(manager).register(key));
        claimed.err().map(|_| {
            format!("another program has the key {name}, so it will not capture; choose another with --hotkey")
        })
    }

    pub fn take_key_press(&self) -> bool {
        self.is_key_pressed.swap(false, Relaxed)
    }

    pub fn take_touches(&self) -> Vec<Touch> {
        self.touches.iter().flat_map(Receiver::try_iter).collect()
    }
}
