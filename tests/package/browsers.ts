import { chromium } from "playwright-core";
import { findChromium, findFirefox } from "../tools.js";

export const CHROMIUM = findChromium();
export const FIREFOX = findFirefox();

export const launch = () =>
  chromium.launch({
    executablePath: CHROMIUM,
    args: ["--disable-background-networking", "--disable-component-update"],
  });

/** Playwright needs a patched Firefox, and Puppeteer drives the one that people have. */
export async function launchFirefox() {
  const puppeteer = await import("puppeteer-core");
  return puppeteer.launch({
    browser: "firefox",
    executablePath: FIREFOX,
    defaultViewport: { width: 1280, height: 800 },
  });
}
