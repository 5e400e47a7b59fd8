// The package as users get it. These tests install from the npm registry.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, preview } from "vite";
import { beforeAll, expect, test } from "vitest";
import { bundledCase } from "../../src/node.js";
import { execute, run, SHORT_COUETTE, scratch, sets } from "../helpers.js";
import { CHROMIUM, launch } from "./browsers.js";

const at = scratch();
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|GIT_|NODE_ENV)/.test(name)),
  ),
  // These also reach the npm that prepares a git URL.
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

async function succeed(cwd, program, ...given) {
  const result = await execute(program, given, { cwd, env });
  expect(result.status, `${program} ${given.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

async function install(name, source) {
  mkdirSync(at(name));
  writeFileSync(at(name, "package.json"), '{ "type": "module" }');
  await succeed(at(name), "npm", "install", source);
}

const SCRIPT = `import { bundledCase, createSimulation, type Results } from "knudsen";
async function finish() {
  await using simulation = await createSimulation(bundledCase("couette-ar50-he50", { set: ${JSON.stringify(SHORT_COUETTE)} }), { threads: 2 });
  await simulation.run();
  return await simulation.results();
}
const typed = await finish();
typed.surface.pressure[0] satisfies number;
typed.field.T_He[0] satisfies number;
// @ts-expect-error A misspelt column does not compile.
() => typed.surface.presure[0];
const results: Results = typed;
// @ts-expect-error The types must be real, and not \`any\`.
results.summary.noSuchField;
console.log(String(results.field.T[3]));
`;

let expected;

beforeAll(async () => {
  expected = String((await run(bundledCase("couette-ar50-he50", { set: SHORT_COUETTE }))).field.T[3]);
  mkdirSync(at("source"));
  for (const name of readdirSync("."))
    if (!/^(\.git|node_modules|dist|build|results)$/.test(name)) cpSync(name, at("source", name), { recursive: true });
  for (const step of [
    ["init", "-q"],
    ["add", "-A"],
    ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "test"],
  ])
    await succeed(at("source"), "git", ...step);
  // The install from git builds it afresh. The packed one takes the build that is there.
  cpSync("dist", at("source", "dist"), { recursive: true });
  const { scripts: _, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(at("source", "package.json"), JSON.stringify(manifest));
  await succeed(at("source"), "npm", "pack");
  await install(
    "packed",
    at(
      "source",
      readdirSync(at("source")).find((name) => name.endsWith(".tgz")),
    ),
  );
});

async function expectWorks(name) {
  await succeed(
    at(name),
    "npx",
    "--no",
    "--",
    "knudsen",
    "run",
    "couette-ar50-he50",
    ...sets(...SHORT_COUETTE),
    "--out",
    "out",
  );
  expect(existsSync(at(name, "out", "report.html"))).toBe(true);
  writeFileSync(at(name, "script.ts"), SCRIPT);
  await succeed(
    at(name),
    process.execPath,
    resolve("node_modules/typescript/bin/tsc"),
    "script.ts",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  );
  expect((await succeed(at(name), process.execPath, "script.js")).trim()).toBe(expected);
}

test("from npm pack, it runs a bundled case from the command line and from a script, with types", () =>
  expectWorks("packed"));

test("from a git URL, it does too", async () => {
  await install("cloned", `git+file://${at("source")}`);
  await expectWorks("cloned");
});

test.each(["README.md", "docs/library.md"])("the code samples in %s run", async (page) => {
  const samples = [...readFileSync(page, "utf8").matchAll(/```js\n([\s\S]*?)```/g)].map(([, code]) => code);
  expect(samples.length).toBeGreaterThan(0);
  for (const code of samples) {
    writeFileSync(at("packed", "sample.js"), code);
    expect(await succeed(at("packed"), process.execPath, "sample.js")).toMatch(/\d/);
  }
});

test("the case in the README is valid", async () => {
  writeFileSync(at("packed", "sphere.yaml"), /```yaml\n([\s\S]*?)```/.exec(readFileSync("README.md", "utf8"))[1]);
  expect(await succeed(at("packed"), "npx", "--no", "--", "knudsen", "check", "sphere.yaml")).toContain(
    "Knudsen number",
  );
});

test.skipIf(!CHROMIUM)("a Vite project with no configuration builds it, and runs it in Chromium", async () => {
  writeFileSync(at("packed", "index.html"), '<script type="module" src="./main.ts"></script>');
  writeFileSync(at("packed", "main.ts"), SCRIPT.replace(/console\.log\((.*)\);/, "document.title = $1;"));
  const settings = { root: at("packed"), configFile: false, logLevel: "error" };
  await build(settings);
  const server = await preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForFunction(() => document.title !== "", undefined, { timeout: 200_000 });
    expect(await page.title()).toBe(expected);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
});
