import { chromium } from "playwright-core";
import { findChromium } from "../tools.js";

export const CHROMIUM = findChromium();

export const launch = () =>
  chromium.launch({
    executablePath: CHROMIUM,
    args: ["--disable-background-networking", "--disable-component-update"],
  });
