import type { BenchResult } from "../bench/bench.js";
import { byId, make, showBusy, tableRows } from "./dom.js";
import { Solver } from "./solver.js";

/** In per cent of the window's width. */
const LONGEST_BAR = 22;

function fillTable(id: string, header: string[], rows: (string | Node)[][]): void {
  byId(id).replaceChildren(...tableRows(header, rows));
}

function show({ timings, ratios }: BenchResult): void {
  const slowest = Math.max(...timings.map(({ nanoseconds }) => nanoseconds));
  const rows = timings.map(({ name, threads, nanoseconds }) => {
    const bar = make("div", { className: name.includes("TypeScript") ? "meter typescript" : "meter" });
    bar.style.width = `${(LONGEST_BAR * nanoseconds) / slowest}vw`;
    return [name, String(threads), nanoseconds.toFixed(1), bar];
  });
  fillTable("timings", ["Kernel and method", "Threads", "ns", ""], rows);
  fillTable(
    "ratios",
    ["Speed", "Ratio"],
    ratios.map(({ name, ratio }) => [name, `${ratio.toFixed(2)} ×`]),
  );
}

export function setUpBenchmark(): void {
  const button = byId<HTMLButtonElement>("run-benchmark");
  const status = byId("benchmark-status");
  let solver: Solver | undefined;
  const finish = (message: string): void => {
    solver?.end();
    solver = undefined;
    showBusy("benchmark");
    button.textContent = "Run benchmark";
    status.textContent = message;
  };
  button.onclick = () => {
    if (solver) return finish("Stopped.");
    showBusy("benchmark", "Timing");
    button.textContent = "Stop";
    solver = new Solver((notice) => {
      if (notice.type === "bench-progress") status.textContent = notice.message;
      if (notice.type === "error") finish(notice.message);
      if (notice.type !== "bench") return;
      show(notice.result);
      finish("Done.");
    });
    solver.send({ type: "bench", work: byId<HTMLSelectElement>("work").value });
  };
}
