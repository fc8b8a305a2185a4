//! What reaches the window from outside the display's own events: a TUIO table, and the global key.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use global_hotkey::hotkey::HotKey;
use global_hotkey::{GlobalHotKeyEvent, GlobalHotKeyManager, HotKeyState};

use super::tuio::{Listener, Touch};
use super::{Waker, system};
use crate::transmogrify::Table;
use crate::{Error, Result};

const USUAL_KEY: &str = "ctrl+shift+F12";
const THIS_MACHINE: [IpAddr; 2] = [IpAddr::V4(Ipv4Addr::LOCALHOST), IpAddr::V6(Ipv6Addr::LOCALHOST)];

pub(super) struct Devices {
    table: Option<Listener>,
    /// The senders whose fingers are no guests.
    trusted: Vec<IpAddr>,
    /// With its name. It is taken from other programs only once a canvas is open.
    key: Option<(HotKey, String)>,
    manager: Option<GlobalHotKeyManager>,
    is_key_pressed: Arc<AtomicBool>,
}

impl Devices {
    pub fn new(table: &Table, wake: Waker) -> Result<Self> {
        let usual_key = Some(USUAL_KEY).filter(|_| table.kiosk.is_none() && system::has_global_keys());
        let name = table.hotkey.as_deref().or(usual_key).filter(|name| *name != "none");
        let misnamed = |name: &str| {
            Error::setting(
                message![format!("'{name}' is no "), setting!("hotkey"); format!("write it like {USUAL_KEY}, or give none")],
            )
        };
        let key =
            name.map(|name| name.parse().map(|key| (key, name.to_owned())).map_err(|_| misnamed(name))).transpose()?;
        let listener = table.tuio.map(|address| Listener::start(address, &table.senders, wake.clone())).transpose()?;
        let is_key_pressed = Arc::new(AtomicBool::new(false));
        let pressed = is_key_pressed.clone();
        GlobalHotKeyEvent::set_event_handler(Some(move |event: GlobalHotKeyEvent| {
            pressed.fetch_or(event.state == HotKeyState::Pressed, Relaxed);
            wake();
        }));
        let trusted = [&THIS_MACHINE, table.senders.as_slice()].concat();
        Ok(Self { table: listener, trusted, key, manager: None, is_key_pressed })
    }

    /// Takes the global key, the first time that it is called. Gives a warning if it cannot.
    pub fn claim_key(&mut self) -> Option<crate::message::Message> {
        let (key, name) = self.key.take()?;
        if !system::has_global_keys() {
            return Some(format!("Wayland has no global keys without XWayland, so {name} will not capture").into());
        }
        let claimed = GlobalHotKeyManager::new().and_then(|manager| self.manager.insert(manager).register(key));
        claimed.err().map(|_| {
            message![format!("another program has the key {name}, so it will not capture"); "choose another with ", setting!("hotkey")]
        })
    }

    pub fn take_key_press(&self) -> bool {
        self.is_key_pressed.swap(false, Relaxed)
    }

    pub fn take_touches(&self) -> Vec<Touch> {
        self.table.iter().flat_map(Listener::take).collect()
    }

    pub fn is_guest(&self, touch: &Touch) -> bool {
        !self.trusted.contains(&touch.sender)
    }
}
