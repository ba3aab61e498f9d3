// A benchmark, not a test: the playground's size and its times. See docs/performance.md.
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { openSite } from "./site.ts";

const PROGRAMS = "../benches/programs";
const NATIVE = process.env.CCFL ?? "../target/release/ccfl";
const ROUNDS = 3;

const STEPPED = [
  ["Course.hs", "seatings 5", 0],
  ["Course.hs", "gaps 200", 20_000],
  ["Workloads.hs", "fibonacci 25", 1_000_000],
  ["Workloads.hs", "sumBy id (range 1 20000)", 100_000],
] as const;
const EVALUATED = [
  ["workloads.ccfl", "fibonacci 30", "value"],
  ["workloads.ccfl", "takeuchi 24 16 8", "need"],
  ["workloads.ccfl", "pathLength 0 (plant 40000 1)", "need"],
  ["Course.hs", "gaps 40000", "need"],
  ["Course.hs", "swing 500000 1 0", "need"],
] as const;

const site = await openSite();

async function open(file: string, fields: string): Promise<Page> {
  const page = await site.browser.newPage();
  const code = encodeURIComponent(readFileSync(`${PROGRAMS}/${file}`, "utf8"));
  await page.goto(`${site.address}#code=${code}&language=${file.endsWith(".hs") ? "haskell" : "ccfl"}&${fields}`);
  await page.waitForSelector("#answer pre:not(:empty)", { timeout: 120_000 });
  return page;
}

/** The milliseconds from a click, or from Enter, until the page has changed and is laid out. */
function timed(page: Page, acted: string, changed: string): Promise<number> {
  const time = ([acted, changed]: string[]): Promise<number> =>
    new Promise((resolve) => {
      const [start, target] = [performance.now(), document.querySelector<HTMLElement>(acted)];
      const text = (): string => document.querySelector(changed)?.textContent ?? "";
      const before = text();
      const observer = new MutationObserver(() => {
        if (text() === before || document.body.offsetHeight === 0) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(document.body, { subtree: true, childList: true });
      target?.dispatchEvent(acted === "#entry" ? new KeyboardEvent("keydown", { key: "Enter" }) : new MouseEvent("click"));
    });
  return page.evaluate(time, [acted, changed]);
}

async function best(measure: () => Promise<number> | number): Promise<number> {
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) least = Math.min(least, await measure());
  return least;
}

const bytes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
console.log(`download, gzipped: ${(bytes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB`);

const opening = await best(async () => {
  const page = await site.browser.newPage();
  // The browser's own start is not the page's time.
  await page.waitForTimeout(2_000);
  await page.goto(site.address, { waitUntil: "commit" });
  await page.waitForFunction(() => document.querySelector(".state"));
  await timed(page, "#forward", ".place");
  const time = await page.evaluate(() => performance.now());
  await page.close();
  return time;
});
console.log(`from opening to the first step: ${opening.toFixed(0)} ms`);

for (const [file, query, step] of STEPPED) {
  const [page, times] = [await open(file, `query=${encodeURIComponent(query)}&step=${step}`), [] as number[]];
  // Before its first state the page has yet to derive the lines.
  for (const button of step > 0 ? ["#back", "#forward"] : ["#forward", "#back"]) {
    for (let press = 0; press < 40; press++) times.push(await timed(page, button, ".place"));
  }
  times.sort((one, other) => one - other);
  console.log(`a line of ${query}, from step ${step}: median ${times[40].toFixed(0)} ms, worst ${times[79].toFixed(0)} ms`);
  await page.close();
}

for (const [file, query, strategy] of EVALUATED) {
  const inPage = await best(async () => {
    const page = await open(file, `query=1&strategy=${strategy}`);
    await page.fill("#entry", query);
    const time = await timed(page, "#entry", "#log .answer");
    await page.close();
    return time;
  });
  const native = await best(() => {
    const start = performance.now();
    spawnSync(NATIVE, ["eval", `${PROGRAMS}/${file}`, "--strategy", strategy, `--expr=${query}`]);
    return performance.now() - start;
  });
  console.log(`${query}, ${strategy}: ${inPage.toFixed(0)} ms, native ${native.toFixed(0)} ms, ratio ${(inPage / native).toFixed(2)}`);
}

await site.close();
