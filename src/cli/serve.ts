// Serves the page on loopback. Its few files are read once, and a request can only pick one of them by exact name.
import { copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { InputError } from "../case/errors.js";
import { say } from "./terminal.js";

const FILES = { "index.html": "text/html", "app.js": "text/javascript", "style.css": "text/css" };
/** These make the page cross-origin isolated, which lets its threads share memory. */
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export interface ServeFlags {
  port: number;
  isolation: boolean;
  export?: string;
  force?: boolean;
}

function exportPage(source: string, folder: string, force = false): void {
  const taken = Object.keys(FILES).find((name) => existsSync(join(folder, name)));
  if (taken && !force)
    throw new InputError({
      file: folder,
      message: `This folder holds ${taken}. Choose another, or replace it with --force.`,
    });
  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys(FILES)) copyFileSync(join(source, name), join(folder, name));
  say(`The page is in ${folder}. Any file host can serve it.`);
}

export async function serveCommand(source: string, flags: ServeFlags): Promise<void> {
  if (flags.export !== undefined) return exportPage(source, flags.export, flags.force);
  const pages = new Map(
    Object.entries(FILES).map(([name, type]) => [`/${name}`, { type, body: readFileSync(join(source, name)) }]),
  );
  const server = createServer(({ url = "", method, headers }, response) => {
    const path = url.replace(/\?.*/, "");
    const page = pages.get(path === "/" ? "/index.html" : path);
    // Another site can point a name of its own at this address. It gets nothing.
    const local = /^(localhost|127\.0\.0\.1)(:\d+)?$/.test(headers.host ?? "");
    const status = !local ? 403 : method !== "GET" && method !== "HEAD" ? 405 : page ? 200 : 404;
    if (status !== 200 || !page) return void response.writeHead(status).end();
    response
      .writeHead(200, {
        "Content-Type": `${page.type}; charset=utf-8`,
        "X-Content-Type-Options": "nosniff",
        ...(flags.isolation ? ISOLATION : {}),
      })
      .end(page.body);
  });
  await new Promise<void>((resolve, reject) => {
    server.on("error", (error) =>
      reject(new Error(`Cannot listen on port ${flags.port} (${error.message}). Choose another with --port.`)),
    );
    server.listen(flags.port, "127.0.0.1", resolve);
  });
  say(`Knudsen is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it).`);
}
