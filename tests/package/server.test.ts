import { request } from "node:http";
import { expect, test } from "vitest";
import { served } from "./serving.js";

const addresses = served();

test("the server is on loopback, and gives out the page's own files alone", async () => {
  const { hostname, port } = new URL(addresses.isolated);
  const status = (path, options = {}) =>
    new Promise((resolve) =>
      request({ hostname, port, path, ...options }, (response) => resolve(response.resume().statusCode)).end(),
    );
  expect(hostname).toBe("127.0.0.1");
  for (const path of ["/", "/app.js", "/style.css?v=1"]) expect(await status(path)).toBe(200);
  for (const path of [
    "/../cli.js",
    "/%2e%2e/cli.js",
    "/../../package.json",
    "//etc/passwd",
    "/app.js/../../cli.js",
    "/%",
  ])
    expect(await status(path), path).toBe(404);
  expect(await status("/", { method: "POST" })).toBe(405);
  expect(await status("/", { headers: { host: "elsewhere.example" } })).toBe(403);
});
