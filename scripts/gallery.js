// `npm run gallery [NAME...]`: runs the bundled cases in the built page, and keeps a picture of each for the gallery.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { bundledCases } from "../src/input/bundled.ts";
import { launch } from "../tests/package/browsers.ts";

const SIZE = { width: 400, height: 225 };
const SECONDS = Number(process.env.SECONDS_EACH ?? 60);

/** The lower left of a screenshot, where the flow meets the body, as WebP. A long channel is squeezed instead. */
async function shrunk([png, { width, height }]) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const scale = Math.max(width / image.width, height / image.height);
  const context = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
  const isLong = image.width > 5 * image.height;
  context.drawImage(
    image,
    0,
    height - scale * image.height,
    isLong ? width : scale * image.width,
    scale * image.height,
  );
  return canvas.toDataURL("image/webp", 0.8).split(",")[1];
}

/** The part of the stage that a map fills, without its axes. */
function mapBox() {
  const canvas = document.getElementById("canvas");
  const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const filled = (length, other, at) =>
    [...Array(length).keys()].filter(
      (a) => [...Array(other).keys()].filter((b) => data[4 * at(a, b) + 3] === 255).length > 60,
    );
  const [columns, rows] = [
    filled(width, height, (x, y) => y * width + x),
    filled(height, width, (y, x) => y * width + x),
  ];
  const { left, top } = canvas.getBoundingClientRect();
  return { x: left + columns[0], y: top + rows[0], width: columns.at(-1) - columns[0], height: rows.at(-1) - rows[0] };
}

const browser = await launch();
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(bundledCases)) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 1000 },
    colorScheme: "dark",
    reducedMotion: "reduce",
  });
  await page.goto(`${pathToFileURL("dist/web/index.html")}#example=${name}`);
  await page.addStyleTag({
    content:
      "#zoom, #busy { display: none } #stage { width: 640px; height: 360px } #main-plot svg path { stroke-width: 3 }",
  });
  await page.locator("#answer dd").first().waitFor();
  await page
    .locator("#state", { hasText: "finished" })
    .waitFor({ timeout: 1000 * SECONDS })
    .catch(() => page.click("#run"));
  await page.locator("#state", { hasText: /paused|finished/ }).waitFor({ timeout: 120_000 });
  if (await page.isVisible("#frame")) await page.fill("#frame", "12");
  const isMap = (await page.getAttribute("#view", "data-mode")) === "map";
  const png = await page.screenshot({
    clip: isMap ? await page.evaluate(mapBox) : await page.locator("#stage").boundingBox(),
  });
  writeFileSync(`src/web/pictures/${name}.webp`, await page.evaluate(shrunk, [png.toString("base64"), SIZE]), "base64");
  await page.close();
}
await browser.close();
