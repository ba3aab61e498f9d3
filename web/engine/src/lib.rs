//! The playground's engine, for `web/src/worker.ts`.

use ccfl::{Playground, Surroundings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const PAGE: &str = "export interface Page { now(): number; show(kind: string, text: string): void }";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Page")]
    #[derive(Clone)]
    pub type Page;

    #[wasm_bindgen(method, js_name = now)]
    fn milliseconds(this: &Page) -> f64;

    #[wasm_bindgen(method, js_name = show)]
    fn pass_on(this: &Page, kind: &str, text: &str);
}

impl Surroundings for Page {
    fn now(&self) -> f64 {
        self.milliseconds()
    }

    fn show(&self, kind: &str, text: &str) {
        self.pass_on(kind, text);
    }
}

thread_local!(static PAGE_FOR_PANICS: std::cell::OnceCell<Page> = const { std::cell::OnceCell::new() });

#[wasm_bindgen]
pub struct Engine(Playground);

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(page: Page) -> Self {
        // A panic and a full memory end in the same trap. Only the panic says something first.
        PAGE_FOR_PANICS.with(|kept| kept.set(page.clone()).ok());
        std::panic::set_hook(Box::new(|panic| {
            PAGE_FOR_PANICS
                .with(|page| page.get().into_iter().for_each(|page| page.pass_on("panic", &panic.to_string())));
        }));
        Self(Playground::new(Box::new(page)))
    }

    pub fn ask(&mut self, request: &str) -> String {
        self.0.ask(request)
    }
}
