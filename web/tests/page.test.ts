// The playground in Chromium, used as a student would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import type { BrowserContextOptions, Frame, Page } from "playwright-core";
import { type Site, openSite } from "./site.ts";

const FIRST = "double (double (1 + 2))";

let site: Site;
before(async () => (site = await openSite()));
after(() => site.close());

/** Waits until the visible elements have these texts. A busy view still shows the run before, so it is waited for too. */
async function shows(page: Page | Frame, selector: string, ...expected: (string | RegExp)[]): Promise<void> {
  const fits = (texts: string[]): boolean =>
    texts.length === expected.length && expected.every((text, index) => (typeof text === "string" ? text === texts[index].trim() : text.test(texts[index])));
  let texts: string[] = [];
  const read = (elements: Element[]): string[] => elements.map((element) => (element.closest("[aria-busy=true]") ? "(busy)" : element.textContent));
  for (let tries = 0; tries < 2_400 && !fits((texts = await page.locator(selector).filter({ visible: true }).evaluateAll(read))); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  assert.ok(fits(texts), `${selector} shows ${JSON.stringify(texts).slice(0, 600)}, and not ${expected.join(", ")}`);
}

/** Each test is a new reader. None may cause an error or a request for another's file. */
function reader(name: string, use: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  void test(name, async () => {
    const context = await site.browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const [page, faults] = [await context.newPage(), [] as string[]];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && !message.location().url.endsWith("favicon.ico") && faults.push(message.text()));
    context.on("request", (request) => request.url().startsWith(new URL(site.address).origin) || faults.push(request.url()));
    try {
      await page.goto(site.address);
      await shows(page, ".state", FIRST);
      await use(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

async function write(page: Page, program: string): Promise<void> {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  const paste = (editor: Element, text: string): void => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  };
  await page.locator(".cm-content").evaluate(paste, program);
}

async function submit(page: Page, selector: string, text: string): Promise<void> {
  await page.fill(selector, text);
  await page.press(selector, "Enter");
}

const link = (fields: Record<string, string>): string =>
  `${site.address}index.html#${Object.entries(fields).map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;

reader("it steps by line and by firing, and under another strategy", async (page) => {
  await shows(page, "#answer", "12");
  await page.click("#forward");
  await shows(page, ".state", "let x = double (1 + 2) in x + x");
  await shows(page, ".derivation .by", /double x = x \+ x/);
  await shows(page, ".place", /^step 3 of/);
  await page.keyboard.press("Shift+ArrowRight");
  await shows(page, ".place", /^step 4 of/);
  await page.keyboard.press("End");
  await shows(page, ".state", "12");
  await page.click("#strategies >> text=by value");
  await shows(page, "h2 span:first-child", "Call by value");
  await page.selectOption("#versus", "outermost");
  await shows(page, ".state", FIRST, FIRST);
  await page.click("#forward");
  await shows(page, ".state", "double (double 3)", "double (1 + 2) + double (1 + 2)");
  await page.click("#back");
  await shows(page, ".state", FIRST, FIRST);
});

reader("a move that is made before the run is shown counts for that run", async (page) => {
  // Both happen in one turn of the page, so the engine cannot have answered in between.
  const thenForward = ([id, value, type]: string[]): void => {
    Object.assign(document.getElementById(id) ?? document.body, { value }).dispatchEvent(new Event(type));
    document.getElementById("forward")?.click();
  };
  await page.evaluate(thenForward, ["query", "double 4", "input"]);
  await shows(page, ".state", "4 + 4");
  await page.evaluate(thenForward, ["examples", "figure-1", "change"]);
  await shows(page, ".state", "add (addOne 7) (addOne 8)");
});

reader("an error is marked as one types, and the text survives a reload", async (page) => {
  await write(page, "triple x = x * 3\n");
  await page.keyboard.type("nine = tripel 3");
  await shows(page, ".cm-lintRange-error", "tripel");
  await shows(page, "#problems", /did you mean `triple`/);
  await write(page, "triple x = x * 3");
  await page.fill("#query", "triple 5");
  await shows(page, ".fires", "triple x = x * 3");
  await page.reload();
  await shows(page, ".cm-content", "triple x = x * 3");
  await shows(page, "#answer", "15");
});

reader("a click chooses the redex, and a link keeps the choice", async (page) => {
  await page.click("#strategies >> text=none");
  await submit(page, "#query", "(1 + 2) * (3 + 4) - 5 * 6");
  await page.click(".figure text.choice >> text=3 + 4");
  await shows(page, ".state", "(1 + 2) * 7 - 5 * 6");
  await page.click(".state .choice >> text=5 * 6");
  await shows(page, ".state", "(1 + 2) * 7 - 30");
  await page.click("#share");
  await shows(page, "#copied", /this step/);
  const address = await page.inputValue("#address");
  assert.match(address, /#z=[\w-]+$/);
  await page.goto(address);
  await shows(page, "#files option:checked >> xpath=..", /Linked\.hs/);
  await shows(page, ".derivation .term", "(1 + 2) * (3 + 4) - 5 * 6", "(1 + 2) * 7 - 5 * 6", "(1 + 2) * 7 - 30");
});

reader("practice marks each line", async (page) => {
  await page.click("#strategies >> text=by value");
  await page.click("#show-practice");
  await shows(page, "#task", /under value/);
  await submit(page, "#next-line", "double (double 4)");
  await shows(page, "#turns .wrong .remark:first-of-type", /^wrong/);
  await page.click("#hint");
  await shows(page, "#turns .hint mark", "1 + 2");
  await submit(page, "#next-line", "double (double 3)");
  await shows(page, "#turns .right", /double 3/);
  await page.click("#give-up");
  await shows(page, "#turns .shown .term", "double (3 + 3)");
  await submit(page, "#next-line", "12");
  await shows(page, "#summary", /That is the answer: 2 lines right, 1 wrong, 1 shown/);
});

reader("the costs are plotted", async (page) => {
  await page.click("#show-costs");
  await shows(page, ".legend", /need \d+ steps.*result: 12/);
  await page.fill("#query", "fac n");
  await submit(page, "#grow", "n=10,20,40");
  await shows(page, ".legend", /time: about n/);
  assert.equal(await page.locator(".plots .pen").count(), 2);
});

reader("Stop ends an endless run, and the session goes on", async (page) => {
  await submit(page, "#entry", "twice f = f . f");
  await submit(page, "#entry", ":set max-steps 0");
  await submit(page, "#entry", "mapM_ print [1 ..]");
  await shows(page, "#progress", /steps so far/);
  await page.click("#stop");
  await shows(page, "#log .exchange:last-child", /\d\nStopped\.\n$/);
  await submit(page, "#entry", "twice double 5");
  await shows(page, "#log .exchange:last-child .answer", "20");
  await shows(page, ".state", "twice double 5");
  await submit(page, "#query", "length [1 ..]");
  await shows(page, "#progress", /steps so far/);
  await page.keyboard.press("Escape");
  await shows(page, "#answer pre", "Stopped before the answer.");
  await page.click("#last");
  await shows(page, "#progress", /steps so far/);
  // A new query does not wait for the old one.
  await submit(page, "#query", "twice fac 3");
  await shows(page, "#answer", "720");
});

reader("a program reads lines, at the prompt and in the stepper", async (page) => {
  await submit(page, "#entry", 'putStr "Who? " >> getLine >>= putStrLn . reverse');
  await shows(page, "#sign", "input>");
  await submit(page, "#entry", "Ada");
  await shows(page, "#log .exchange:last-child", /reverseWho\? Ada\nadA\n$/);
  await shows(page, "#answer pre", "It reads input.");
  await page.click("#last");
  await submit(page, "#line", "Bob");
  await shows(page, ".output pre", "Who? boB");
});

reader("a link opens its run, and never overwrites what was typed", async (page) => {
  await write(page, "mine = 1");
  await page.goto(link({ code: "def add x y = x + y", query: "add (1+1) 3", language: "ccfl", strategy: "outermost", step: "1" }));
  await shows(page, ".state", "1 + 1 + 3");
  await shows(page, "#answer", "5");
  await write(page, "def add x y = x * y");
  await page.reload();
  await shows(page, "#answer", "6");
  await page.selectOption("#files", "Main.hs");
  await shows(page, ".cm-content", "mine = 1");
  await page.goto(`${site.address}#query=1+head%20[]`);
  await shows(page, "#answer", /empty list/);
});

reader("links of the first release open", async (page) => {
  for (const line of readFileSync("tests/links.txt", "utf8").trim().split("\n")) {
    const [fragment, ...terms] = line.split("\t");
    await page.goto(`${site.address}#${fragment}`);
    await shows(page, ".state", ...terms);
  }
});

reader("files that the first release kept open", async (page) => {
  const sheet = `{"id":"a","name":"Old.hs","text":"sq x = x * x","query":"sq (1 + 2)","strategy":"value","versus":"","entries":["sq 3"],"attached":[],"isKept":true}`;
  await page.evaluate((sheet) => localStorage.setItem(`ccfl:${location.pathname}:file:a`, sheet), sheet);
  await page.reload();
  await shows(page, "#answer", "9");
  await page.click("#show-practice");
  await shows(page, "#turns .right", /sq 3/);
});

reader("a broken link says what is wrong", async (page) => {
  const links = { "code=%E0%A": /% in it/, "z=eJxLzk9JtU1TqFCw": /cut short/, "code=&step=x": /its step is “x”/, "code=&language=c": /language is “c”/, "example=no": /no example/ };
  for (const [fragment, message] of Object.entries(links)) {
    await page.goto(`${site.address}#${fragment}`);
    await shows(page, "#notice", message);
    await shows(page, ".state", FIRST);
  }
  await page.goto(link({ query: "1", strategy: "fast" }));
  await shows(page, "#trouble", /not `fast`/);
});

reader("programs, output and links are shown as text", async (page) => {
  const markup = "<img id=x src=y onerror=z>&amp;";
  await page.goto(link({ code: `say s = putStr ("${markup}" ++ s)`, query: `say "${markup}"`, step: "1000" }));
  await shows(page, ".output pre", markup + markup);
  await shows(page, ".derivation li:first-child", `say "${markup}"`);
  await page.click("#show-practice");
  await submit(page, "#next-line", markup);
  await shows(page, "#turns .typed", /<img/);
  await submit(page, "#entry", markup);
  await shows(page, "#log .exchange .message", /<img/);
  assert.equal(await page.locator("#x").count(), 0);
});

reader("a long list is stepped, and a runaway recursion gets its cause", async (page) => {
  await write(page, `text = "${"ab".repeat(10_000)}"\nfac n = n * fac (n - 1)`);
  await submit(page, "#query", "length (filter (== 'a') text)");
  await shows(page, "#answer", "10000");
  await page.click("#forward");
  await shows(page, ".place", /^step [1-9]/);
  await shows(page, ".state", /a.*b.*…/);
  await submit(page, "#query", "fac 3");
  await shows(page, "#answer", /`fac` was called/);
});

reader("deep nesting, a full memory and a huge paste get a message, and lose nothing", async (page) => {
  await submit(page, "#entry", "kept = 7");
  await submit(page, "#entry", Array(100_000).fill("1").join("+"));
  await shows(page, "#log .exchange:last-child .message", /nested too deeply.*nothing is lost/);
  await submit(page, "#entry", "import Data.Bits");
  await submit(page, "#entry", ":set max-size 0");
  await submit(page, "#entry", "let xs = take 2000 (iterate (+ 1) (bit 16000000 :: Integer)) in last xs > 0 && sum xs > 0");
  await shows(page, "#log .exchange:last-child .message", /memory is full.*nothing is lost/);
  await submit(page, "#entry", "double kept");
  await shows(page, "#log .exchange:last-child .answer", "14");
  await write(page, `-- ${"x".repeat(80)}\n`.repeat(70_000));
  await shows(page, "#unkept", /cannot keep/);
  await page.keyboard.press("Control+z");
  await shows(page, "#unkept");
  await shows(page, "#answer", "14");
});

reader("files are opened in any encoding, and import each other", async (page) => {
  const main = { name: "Main.hs", mimeType: "text/plain", buffer: Buffer.from("\uFEFFimport Lib\r\nmain = putStrLn word\r\n", "utf16le") };
  await page.setInputFiles("#picker", [{ ...main, name: "Lib.hs", buffer: Buffer.from('module Lib where\nword = "größer"') }, main]);
  await shows(page, "#answer", "größer");
  await page.click("#share");
  await shows(page, "#copied", /this step/);
  const [address, other] = [await page.inputValue("#address"), await site.browser.newPage()];
  await other.goto(address);
  await shows(other, "#answer", "größer");
  await other.close();
});

reader("the keyboard alone reaches the controls and leaves the editor", async (page) => {
  const reached: string[] = [];
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement?.id || (document.activeElement?.ariaLabel ?? "")));
  }
  const wanted = ["examples", "share", "Program", "query", "show-practice", "versus", "forward", "slider", "entry"];
  assert.deepEqual([...new Set(reached)].filter((id) => wanted.includes(id)), wanted);
});

reader(
  "every example fits a phone",
  async (page) => {
    const names = await page.locator("#examples optgroup option").evaluateAll((options) => options.map((option) => option.getAttribute("value")));
    assert.ok(names.length >= 20);
    for (const name of names) {
      await page.selectOption("#examples", name);
      await shows(page, "#run:not(.stale) .place", /^step 0/);
      await shows(page, "#answer pre", /./);
      // A deadlock has no step.
      await page.tap("#forward", { force: true });
      await shows(page, ".place", /^step [1-9]|^step 0 of 0/);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), String(name));
    }
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" },
);

reader("it works in a frame", async (page) => {
  await page.goto(`${site.address}../frame.html`);
  const frame = page.frames()[1];
  await shows(frame, ".state", FIRST);
  await frame.click("#last");
  await shows(frame, ".state", "12");
});
