//! Headless Chromium, driven by its DevTools protocol over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// The browser reads from descriptor 3 and writes to 4. It finds no host, and asks for none by itself.
const COMMAND: &str = "exec chromium --headless --no-sandbox --disable-gpu --no-first-run --remote-debugging-pipe \
    --disable-background-networking --disable-component-update --disable-sync --no-pings --no-proxy-server \
    '--host-resolver-rules=MAP * ~NOTFOUND' --user-data-dir=\"$0\" about:blank 3<&0 4>&1 </dev/null >/dev/null 2>&1";

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    session: Option<Value>,
    last_id: u64,
    /// All that the page has reported.
    pub events: Vec<Value>,
}

impl Browser {
    pub fn start(profile: &Path) -> Self {
        let mut command = Command::new("/bin/sh");
        let mut process =
            command.args(["-c", COMMAND]).arg(profile).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (output, (sender, messages)) = (BufReader::new(process.stdout.take().unwrap()), channel());
        let parse = |bytes: Vec<u8>| serde_json::from_slice(&bytes).unwrap();
        std::thread::spawn(move || {
            output.split(0).map_while(Result::ok).try_for_each(|bytes| sender.send(parse(bytes)))
        });
        let commands = process.stdin.take().unwrap();
        let mut browser = Self { process, commands, messages, session: None, last_id: 0, events: Vec::new() };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session = Some(
            browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take(),
        );
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("an answer; is `chromium` installed?");
        self.events.extend(message.get("method").is_some().then(|| message.clone()));
        message
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let mut command = json!({"id": self.last_id, "method": method, "params": parameters});
        self.session.iter().for_each(|session| command["sessionId"] = session.clone());
        write!(self.commands, "{command}\0").unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.last_id {
                assert!(message.get("error").is_none(), "{command}: {message}");
                return message["result"].take();
            }
        }
    }

    pub fn open(&mut self, file: &Path, fragment: &str) {
        let seen = self.events.len();
        self.call("Page.navigate", json!({"url": format!("file://{}{fragment}", file.display())}));
        while !self.events[seen..].iter().any(|event| event["method"] == "Page.loadEventFired") {
            self.receive();
        }
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let metrics = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut reply = self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}));
        assert!(reply.get("exceptionDetails").is_none(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    /// The visible text of each element that a selector finds.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let found = format!("[...document.querySelectorAll({})].filter(it => it.checkVisibility())", json!(selector));
        serde_json::from_value(self.evaluate(&format!("{found}.map(it => it.textContent)"))).unwrap()
    }

    #[track_caller]
    pub fn shows(&mut self, selector: &str, wanted: &[&str]) -> &mut Self {
        let start = Instant::now();
        while self.texts(selector) != wanted && start.elapsed() < PATIENCE / 10 {
            std::thread::sleep(Duration::from_millis(20));
        }
        assert_eq!(self.texts(selector), wanted, "{selector}");
        self
    }

    /// A key by its name, which may follow `Shift+`.
    pub fn press(&mut self, key: &str) -> &mut Self {
        let (key, modifiers) = key.strip_prefix("Shift+").map_or((key, 0), |key| (key, 8));
        let (code, text) = match key {
            "Tab" => (9, ""),
            "Enter" => (13, "\r"),
            _ => (0, ""),
        };
        for kind in ["keyDown", "keyUp"] {
            let event =
                json!({"type": kind, "key": key, "modifiers": modifiers, "windowsVirtualKeyCode": code, "text": text});
            self.call("Input.dispatchKeyEvent", event);
        }
        self
    }

    /// Clicks at this share of an element's width.
    pub fn click(&mut self, selector: &str, share: f64) -> &mut Self {
        let found = format!("document.querySelector({})", json!(selector));
        let place = self.evaluate(&format!(
            "{found}.scrollIntoView({{block: 'center'}}), {found}.getBoundingClientRect().toJSON()"
        ));
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| place[key].as_f64().unwrap());
        for kind in ["mousePressed", "mouseReleased"] {
            let event =
                json!({"type": kind, "x": x + width * share, "y": y + height / 2.0, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
        self
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        if write!(self.commands, "{}\0", json!({"id": 0, "method": "Browser.close"})).is_err() {
            self.process.kill().ok();
        }
        self.process.wait().ok();
    }
}
