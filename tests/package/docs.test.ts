import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { REFERENCE_PAGE, referencePage } from "../../scripts/case-reference.js";
import { bundledCase, bundledCases, estimate } from "../../src/node.js";

test("the case reference is what `npm run docs` writes", () =>
  expect(readFileSync(REFERENCE_PAGE, "utf8")).toBe(referencePage()));

test("every link between pages leads to a file", () => {
  const pages = [
    "README.md",
    ...readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const targets = pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, path]) => join(dirname(page), path)),
  );
  expect(targets.length).toBeGreaterThan(20);
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});

test.each(Object.keys(bundledCases))("the bundled case %s is valid, and no long run", (name) =>
  expect(estimate(bundledCase(name)).warnings).toEqual([]),
);

test("nothing that feeds the particles or the files calls a function that differs between JavaScript engines", () => {
  const sources = readdirSync("src", { recursive: true }).filter(
    (name) => name.endsWith(".ts") && !/^(web|bench|cli|generated)/.test(name),
  );
  expect(sources.length).toBeGreaterThan(50);
  expect(
    sources.filter((name) =>
      /Math\.(pow|exp|log|sin|cos|tan|a[a-z]+n|atan2|hypot|cbrt|random)\w*\(|[^2/] \*\* /.test(
        readFileSync(`src/${name}`, "utf8"),
      ),
    ),
  ).toEqual([]);
});
