// Serves `web/dist/` as a plain server would, below a path, and opens it in Chromium.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const PATH = "/course/week%203/";
const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

export interface Site {
  browser: Browser;
  /** That of the playground's folder. `../frame.html` holds the playground in a frame. */
  address: string;
  close: () => Promise<void>;
}

function findChromium(): string {
  const places = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? places.find((place) => existsSync(place));
  if (!found) throw new Error("Install Chromium, or name it in CHROMIUM.");
  return found;
}

export async function openSite(): Promise<Site> {
  const server = createServer(({ url = "" }, response) => {
    const file = join("dist", url.slice(PATH.length) || "index.html");
    if (url.endsWith("/frame.html")) response.writeHead(200, { "Content-Type": "text/html" }).end(`<iframe width=700 height=700 src="${PATH}"></iframe>`);
    else if (url.startsWith(PATH) && existsSync(file)) response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" }).end(readFileSync(file));
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
  const close = async (): Promise<void> => {
    await browser.close();
    server.close();
  };
  return { browser, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`, close };
}
