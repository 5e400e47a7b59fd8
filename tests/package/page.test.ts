import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { unzipSync, zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { bundledCase, bundledCases, writeOutputs } from "../../src/node.js";
import { withError } from "../../src/report/quantities.js";
import {
  expectSameTexts,
  knudsen,
  run,
  SHORT_CONE,
  SHORT_COUETTE,
  scratch,
  textsOf,
  withoutTiming,
} from "../helpers.js";
import { OUTLINE_CSV } from "../input/samples.js";
import { binaryStl, brick } from "../meshes.js";
import { hostileCase, NAMES } from "../runs/hostile-case.js";
import { CHROMIUM, FIREFOX, launch, launchFirefox } from "./browsers.js";
import { served } from "./serving.js";

const at = scratch();
const addresses = served();
const PATIENCE = 100_000;
const airCone = () =>
  bundledCase("cone-nitrogen", { set: [...SHORT_CONE, "solver.particles=17000", "freeStream.fractions=air"] });
const unpacked = (zip) =>
  Object.fromEntries(
    Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, withoutTiming(new TextDecoder().decode(bytes))]),
  );

describe.skipIf(!CHROMIUM)("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  /** Runs `action` on the page, and checks that it raised no error and asked for nothing from elsewhere. */
  async function onPage(address, action, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    const faults = [];
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (sent) =>
        /^(blob|data|file):/.test(sent.url()) ||
        sent.url().startsWith(address.replace(/#.*/, "")) ||
        faults.push(sent.url()),
    );
    await page.goto(address);
    await action(page);
    expect(faults).toEqual([]);
    await page.close();
  }

  const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const state = (page, name) => shows(page, "#state", name);
  const file = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  const fact = (page, name) => page.locator(`#facts div:has(dt:text-is("${name}")) dd`).textContent();
  const picture = (page) => page.locator("#canvas").evaluate((canvas) => canvas.toDataURL());

  async function textOf(page) {
    await page.locator("#text").evaluate((details) => Object.assign(details, { open: true }));
    await page.locator(".cm-line").first().waitFor();
    return (await page.locator(".cm-line").allTextContents()).join("\n");
  }

  async function set(page, label, value) {
    await page.getByLabel(label, { exact: true }).fill(value);
    await page.keyboard.press("Tab");
  }

  async function changesPicture(page, action) {
    const before = await picture(page);
    await action();
    await vi.waitFor(async () => expect((await picture(page)) !== before, String(action)).toBe(true), 20_000);
  }

  async function open(page, spec) {
    await page.setInputFiles("#files", file("case.json", JSON.stringify(spec)));
    await shows(page, "#case-title", spec.name);
    await state(page, "ready");
  }

  async function runToEnd(page, spec) {
    await open(page, spec);
    await page.keyboard.press("Control+Enter");
    await state(page, "finished");
  }

  async function download(page) {
    await page.click("#download");
    const [saved] = await Promise.all([page.waitForEvent("download"), page.click("text=results.zip")]);
    await page.keyboard.press("Escape");
    return unpacked(readFileSync(await saved.path()));
  }

  test("the gallery has a picture of every bundled case, and one click runs it, also on a dark phone", () =>
    onPage(
      addresses.isolated,
      async (page) => {
        await page.locator(".card").first().waitFor();
        const cards = await page.$$eval(".card", (all) =>
          Promise.all(all.map((card) => card.firstChild.decode().then(() => card.hash))),
        );
        expect(cards.sort()).toEqual(
          Object.keys(bundledCases)
            .map((name) => `#example=${name}`)
            .sort(),
        );
        expect(await page.getAttribute("html", "data-theme")).toBe("dark");
        await page.click("text=Cylinder at Mach 5");
        await shows(page, "#hint", "bow shock");
        await shows(page, "#answer dd", /\d/);
        const cut = await page.$$eval("#case-view :is(button, dt, dd, #state), main", (all) =>
          all
            .filter((one) => one.getBoundingClientRect().right > innerWidth || one.scrollWidth > one.clientWidth + 1)
            .filter((one) => one.clientWidth > 0)
            .map((one) => one.textContent),
        );
        expect(cut).toEqual([]);
      },
      { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
    ));

  test.each([
    ["isolated", /^[2-9]$/],
    ["plain", /^1 \(the page is not/],
  ])("on an %s page, Couette and a cone download with the bytes that Node gives", (kind, threads) =>
    onPage(addresses[kind], async (page) => {
      for (const [spec, mode] of [
        [bundledCase("couette-ar50-he50", { set: SHORT_COUETTE }), "plot"],
        [airCone(), "map"],
      ]) {
        await runToEnd(page, spec);
        expect(await page.getAttribute("#view", "data-mode")).toBe(mode);
        expectSameTexts(await download(page), await textsOf(await run(spec)));
      }
      await page.selectOption("#quantity", "Trot");
      expect(await page.locator("#species option").allTextContents()).toEqual(["the mixture", "N2", "O2"]);
      await page.selectOption("#species", "O2");
      expect(await page.textContent("#bars")).toContain("Rotational temperature of O2");
      if (await page.evaluate(() => navigator.hardwareConcurrency > 1))
        expect(await fact(page, "Threads")).toMatch(threads);
    }),
  );

  test("names stay text, the map has its views, and methods are compared", () =>
    onPage(addresses.isolated, async (page) => {
      await runToEnd(page, hostileCase());
      await page.selectOption("#species", NAMES.species);
      expect(await page.textContent("#bars")).toContain(`Temperature of ${NAMES.species}`);
      expect(await page.textContent("#answer")).toContain(NAMES.body);
      await page.hover("#canvas", { position: { x: 400, y: 100 } });
      await shows(page, "#pointed", /\d ± \d/);
      await changesPicture(page, () => page.check("#show-grid"));
      await changesPicture(page, () => page.check("#show-streamlines"));
      await changesPicture(page, () => page.press("#canvas", "+"));
      await changesPicture(page, () => page.press("#canvas", "ArrowRight"));
      await page.check("input[value=dsmc]");
      await shows(page, "#charts li", "DSMC");
      expect(await page.locator("#charts figure:last-child li").allTextContents()).toEqual(["ESBGK", "DSMC"]);
      await page.check("#show-profile");
      await shows(page, "#charts figcaption", "along your line");
      expect(
        await page.evaluate(() => [window.hacked, document.querySelectorAll("#injected, img[src=x]").length]),
      ).toEqual([undefined, 0]);
    }));

  test("a mesh alone gives loads with errors, by the controls, and is there after a reload", () =>
    onPage(addresses.isolated, async (page) => {
      await page.setInputFiles("#files", file("box.stl", binaryStl(brick([0, 0, 0], [100, 100, 100]))));
      await state(page, "ready");
      await shows(page, "#hint", "0.1 m across");
      await set(page, "Altitude", "300");
      await set(page, "Angle of attack", "30");
      await set(page, "Precision", "5");
      await page.click("text=What Knudsen chooses");
      await shows(page, "#choices", /Free-molecular/);
      await page.reload();
      await state(page, "ready");
      expect(await textOf(page)).toMatch(/altitude: 300 km.*angleOfAttack: 30 deg[\s\S]*relativeError: 5 %/);
      await shows(page, "#estimates", "Run time");
      await page.click("#run");
      await state(page, "finished");
      // In a fast stream a cube takes twice the momentum that its shadow meets, and a little more.
      const [drag] = (await page.textContent('#answer div:has(dt:text-is("Drag coefficient")) dd')).split(" ± ");
      expect(Number(drag) / (Math.cos(Math.PI / 6) + 0.5)).toBeGreaterThan(1.95);
      expect(Number(drag) / (Math.cos(Math.PI / 6) + 0.5)).toBeLessThan(2.4);
      expect(await page.textContent("#answer")).toMatch(/Heat into body \(W\)[^a-z]+ ± /);
      await changesPicture(page, () => page.fill("#level", "0.4"));
      await changesPicture(page, () => page.press("#canvas", "ArrowLeft"));
    }));

  test("a paused run survives a reload and another case, and ends with the bytes of one that never paused", () =>
    onPage(addresses.isolated, async (page) => {
      const time = "time={ end: 0.06, frames: 3 }";
      const spec = bundledCase("couette-ar50-he50", { set: [...SHORT_COUETTE, time] });
      await open(page, spec);
      // A click from the test itself could come after the run has ended.
      await page.evaluate(() => {
        const button = document.getElementById("run");
        const watcher = new MutationObserver(() => {
          watcher.disconnect();
          button.click();
        });
        watcher.observe(document.getElementById("facts"), { childList: true });
        button.click();
      });
      await state(page, "paused");
      const step = await fact(page, "Step");
      await page.locator(`#state[data-kept="${step}"]`).waitFor();
      await page.reload();
      await state(page, "paused");
      await page.click("#show-gallery");
      await page.click("text=Hot Ar meets cold He");
      await shows(page, "#hint", "Two temperatures");
      await page.click("#show-gallery");
      await page.click(`#kept-list >> text=${spec.name}`);
      await shows(page, "#facts dd", new RegExp(`^${step}$`));
      await page.selectOption("#threads", "1");
      await page.click("#run");
      await state(page, "finished");
      expectSameTexts(await download(page), await textsOf(await run(spec)));
      await page.click("#play");
      await shows(page, "#frame-time", "40 ms");
    }));

  test("a folder or a zip from the command line opens, and a damaged one says so", async () => {
    const results = await run(bundledCase("cone-1", { set: SHORT_CONE }));
    await writeOutputs(results, at("cone"));
    const { heat, heat_se } = results.summary.surfaces.cone;
    const zip = zipSync({
      cone: Object.fromEntries(readdirSync(at("cone")).map((name) => [name, readFileSync(at("cone", name))])),
    });
    await onPage(addresses.plain, async (page) => {
      for (const [input, given] of [
        ["#folder", at("cone")],
        ["#files", file("cone.zip", zip)],
      ]) {
        await page.goto(addresses.plain);
        await page.setInputFiles(input, given);
        await shows(page, "#answer", withError(heat, heat_se));
        expect(await page.getAttribute("#view", "data-mode")).toBe("map");
      }
      await page.setInputFiles("#files", file("cut.zip", zip.subarray(0, 5000)));
      await shows(page, "#dialog", "cut.zip");
    });
  });

  test("errors show on their line, keys are completed, and a link carries the text and its files", async () => {
    let link;
    let text;
    await onPage(addresses.plain, async (page) => {
      const misspelt = bundledCases["couette-n50-o50"].replace("domain:", "domian:");
      await page.setInputFiles("#files", file("case.yaml", misspelt));
      await shows(page, "#messages", "Line 5: domian");
      await textOf(page);
      expect(await page.locator(".cm-line:has(.cm-lintRange-error)").textContent()).toContain("domian");

      const withFile = bundledCases.cylinder.replace(/outline:[\s\S]*true }/, "outline: wedge.csv # Ours.");
      await page.setInputFiles("#files", [file("case.yaml", withFile), file("wedge.csv", OUTLINE_CSV)]);
      await state(page, "ready");
      await set(page, "Wall temperature", "450");
      await page.click(".cm-content");
      await page.keyboard.press("Control+End");
      await page.keyboard.type("poin");
      await page.click(".cm-tooltip-autocomplete >> text=points");
      await page.keyboard.type("[]");
      text = await textOf(page);
      expect(text).toMatch(/temperature: 450 K[\s\S]*points: \[\]$/);
      expect(text).toContain("# Ours.");
      await page.press("#share", "Enter");
      link = await page.inputValue("#dialog input");
    });
    await onPage(link, async (page) => {
      await state(page, "ready");
      expect(await textOf(page)).toBe(text);
    });
  });

  test("the exported page runs the benchmark straight from its files", async () => {
    expect((await knudsen("serve", "--export", at("site"))).status).toBe(0);
    await onPage(pathToFileURL(at("site", "index.html")).href, async (page) => {
      await page.click("#show-benchmark");
      await page.click("#run-benchmark");
      await shows(page, "#benchmark-status", "Done");
      expect(await page.textContent("#ratios")).toMatch(/DSMC, WASM against TypeScript\d+\.\d\d ×/);
    });
  });
});

test.skipIf(!FIREFOX)(
  "in Firefox, a run is drawn, is kept over a reload, and has the bytes that Node gives",
  async () => {
    const spec = airCone();
    writeFileSync(at("case.json"), JSON.stringify(spec));
    const browser = await launchFirefox();
    try {
      const page = await browser.newPage();
      const faults = [];
      page.setDefaultTimeout(PATIENCE);
      page.on("pageerror", (error) => faults.push(error.message));
      const state = (name) =>
        page.waitForFunction((own) => document.getElementById("state").textContent === own, {}, name);
      await page.goto(addresses.isolated);
      await (await page.$("#files")).uploadFile(at("case.json"));
      await state("ready");
      await page.click("#run");
      await state("finished");
      await page.waitForSelector("#state[data-kept]");
      await page.reload();
      await state("finished");
      const colours = await page.$eval("#canvas", (canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Set(new Uint32Array(data.buffer)).size;
      });
      expect(colours).toBeGreaterThan(100);
      // The page's policy lets nothing fetch a file that it offers, so this takes it as it is offered.
      await page.evaluate(() => {
        URL.createObjectURL = (blob) => {
          window.zip ??= blob;
          return "";
        };
      });
      await page.click("#download");
      await page.waitForSelector("#dialog a");
      const zip = await page.evaluate(async () => new Uint8Array(await window.zip.arrayBuffer()).toBase64());
      expectSameTexts(unpacked(Buffer.from(zip, "base64")), await textsOf(await run(spec)));
      expect(faults).toEqual([]);
    } finally {
      await browser.close();
    }
  },
);
