import { spawn } from "node:child_process";
import { afterAll, beforeAll } from "vitest";
import { CLI } from "../helpers.js";

/** The page's addresses, with cross-origin isolation and without. Call it at the top of a file. */
export function served() {
  const servers = [];
  const addresses = {};
  const serve = (...flags) => {
    const server = spawn(process.execPath, [CLI, "serve", "--port", "0", ...flags]);
    servers.push(server);
    return new Promise((resolve) => server.stderr.on("data", (text) => resolve(/http\S+/.exec(text)[0])));
  };
  beforeAll(async () => Object.assign(addresses, { isolated: await serve(), plain: await serve("--no-isolation") }));
  afterAll(() => servers.map((server) => server.kill()));
  return addresses;
}
