// What is shown of a run, and the choices of it: the stage with its scene, and the plots.
import { isDuct } from "../../case/boundaries.js";
import { describeSlice } from "../../report/draw-map.js";
import { columnOf, FIELD_QUANTITIES, labelOf, SPECIES_QUANTITIES, WALL_QUANTITIES } from "../../report/quantities.js";
import type { Mesh } from "../../results/mesh.js";
import type { Results } from "../../results/results.js";
import type { NumberTable } from "../../results/table.js";
import { byId, setOptions } from "../dom.js";
import type { Frame } from "../protocol.js";
import { BodyScene } from "./body-scene.js";
import { FlatScene } from "./flat-scene.js";
import { barOf, type Layer, layerOf } from "./layer.js";
import { Particles } from "./particles.js";
import { Player } from "./player.js";
import { type Choice, chartsOn, showChart } from "./plots.js";
import { Profile } from "./profile.js";
import { Memo } from "./scene.js";
import { sliceAt } from "./slices.js";
import { Stage } from "./stage.js";

const METHOD_NAMES: Record<string, string> = { esbgk: "ESBGK", dsmc: "DSMC", hybrid: "Hybrid", free: "Free" };
/** Plots cost more than a map, so under a running one they are drawn only this often. */
const PLOTS_GAP_MS = 1500;
const PLOT_HEIGHT = 180;
const ANY = "any";

const list = (id: string): HTMLSelectElement => byId<HTMLSelectElement>(id);
const isOn = (id: string): boolean => byId<HTMLInputElement>(id).checked;

function methodOf({ summary }: Results): string {
  return METHOD_NAMES[summary.case.solver.method ?? "hybrid"];
}

/** Lists are left alone while they are the same, or one that is open would close at every frame. */
function offer(id: string, options: [string, string][], preferred?: string): void {
  const select = list(id);
  if ([...select.options].map(({ value }) => value).join() !== options.map(([value]) => value).join())
    setOptions(select, options);
  if (options.some(([value]) => value === preferred)) select.value = preferred ?? "";
}

export class Viewer {
  private frame: Frame | undefined;
  /** The latest results of each method, on the case that `subject` stands for. */
  private readonly runs = new Map<string, Results>();
  private subject = "";
  private preferred: string | undefined;
  private flat: FlatScene | undefined;
  private body: BodyScene | undefined;
  private plottedAt = 0;
  private isPlotDue = false;
  private readonly slice = new Memo<Mesh>();
  private readonly stage = new Stage(() => this.profile.show(isOn("show-profile") ? this.flat : undefined));
  private readonly particles = new Particles(this.stage);
  private readonly profile = new Profile(() => this.plotSoon());
  private readonly player = new Player(() => this.draw());

  constructor() {
    byId<HTMLInputElement>("show-particles").checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    for (const control of byId("view").querySelectorAll("select, input:not(#frame)"))
      control.addEventListener("input", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(byId("stage"));
  }

  get wantsParticles(): boolean {
    return isOn("show-particles");
  }

  takeAnimationTime(): number {
    const { spent } = this.particles;
    this.particles.spent = 0;
    return spent;
  }

  /** For another case, with the quantity to show first. */
  open(quantity = ANY): void {
    this.preferred = quantity;
    this.subject = "";
    list("species").value = "";
    this.stage.reset();
  }

  /** For a new run. Those of other methods stay beside it if `subject` is the same. */
  begin(subject: string): void {
    if (subject !== this.subject) this.runs.clear();
    [this.subject, this.frame] = [subject, undefined];
    this.player.offer();
    this.draw();
  }

  show(frame: Frame): void {
    const { results } = frame;
    if (this.preferred) this.centreSlice(results);
    this.frame = frame;
    this.runs.set(methodOf(results), results);
    this.player.offer(results.frames);
    this.draw(frame.running && results.mesh.frame.dimensions > 1 && performance.now() < this.plottedAt + PLOTS_GAP_MS);
  }

  draw(skipsPlots = false): void {
    const { frame } = this;
    const { mesh, surface } = frame?.results ?? {};
    const hasBody = Boolean(mesh?.spatial?.rows.length);
    const mode = !mesh
      ? "none"
      : mesh.frame.dimensions < 2
        ? "plot"
        : hasBody && list("mode").value !== "slice"
          ? list("mode").value
          : "map";
    Object.assign(byId("view").dataset, { mode, body: String(hasBody), space: String(Boolean(mesh?.spatial)) });
    if (frame && surface) {
      const choice = this.offerChoices(this.fieldOf(frame), frame.results);
      const layers = mode === "plot" ? [] : this.setScene(frame, choice, mode);
      byId("bars").replaceChildren(...layers.map(barOf));
    }
    if (mode !== "map") this.flat = undefined;
    if (mode !== "body" && mode !== "both") this.body = undefined;
    this.stage.show(this.flat ?? this.body, this.body !== undefined);
    this.particles.show(this.flat, this.wantsParticles && !this.player.frame ? frame?.particles : undefined);
    if (!skipsPlots) this.plot();
  }

  private fieldOf({ results }: Frame): NumberTable {
    return this.player.frame?.field ?? results.field;
  }

  private get choice(): Choice {
    return { quantity: list("quantity").value, species: list("species").value || undefined };
  }

  /** Through the middle of the walls, or of the domain. */
  private centreSlice({ mesh: { frame }, surface }: Results): void {
    const places = frame.hasZ ? (surface.z as Float64Array) : [];
    const [low, high] = [Math.min, Math.max].map((pick) => [...places].reduce((a, b) => pick(a, b), places[0]));
    list("across").value = "2";
    byId<HTMLInputElement>("level").valueAsNumber =
      places.length > 0 ? ((low + high) / 2 - frame.z0) / (frame.z1 - frame.z0) : 0.5;
  }

  /** Only molecules have rotation and vibration, so a choice made for another case or species may not exist here. */
  private offerChoices(field: NumberTable, { summary, surface, history, mesh }: Results): Choice {
    const table = mesh.frame.dimensions === 0 ? history : field;
    const named = (names: string[]): [string, string][] => names.map((name) => [name, labelOf(name)]);
    offer(
      "quantity",
      named(FIELD_QUANTITIES.filter((name) => name in table)),
      this.preferred === ANY ? (isDuct(summary.case) ? "p" : "T") : this.preferred,
    );
    offer(
      "load",
      named(WALL_QUANTITIES.filter((name) => name in surface)),
      this.preferred && (summary.freeStream ? "heatFlux" : "pressure"),
    );
    this.preferred = undefined;
    const { quantity } = this.choice;
    const ids = Object.keys(summary.case.species).filter(
      (id) => SPECIES_QUANTITIES.includes(quantity) && columnOf(quantity, id) in table,
    );
    offer("species", [["", "the mixture"], ...ids.map((id): [string, string] => [id, id])]);
    byId("species-choice").hidden = ids.length === 0 || Object.keys(summary.case.species).length < 2;
    return this.choice;
  }

  /** A scene is kept from frame to frame, with what it knows of its pixels. */
  private setScene(frame: Frame, { quantity, species }: Choice, mode: string): Layer[] {
    const { mesh, surface, summary } = frame.results;
    const { spatial } = mesh;
    const [across, share] = [Number(list("across").value), byId<HTMLInputElement>("level").valueAsNumber];
    const flat = spatial ? this.slice.of([mesh, across, share], () => sliceAt(mesh, spatial, across, share)) : mesh;
    const when = this.player.frame ? "" : summary.averaging ? ", time average" : ", now";
    const layer = layerOf(labelOf(quantity, species), this.fieldOf(frame), columnOf(quantity, species), flat);
    const captioned = { ...layer, label: `${layer.label}${describeSlice(flat)}${when}` };
    if (mode === "map" || !spatial) {
      const overlays = { grid: isOn("show-grid"), method: isOn("show-method"), streamlines: isOn("show-streamlines") };
      this.flat = Object.assign(this.flat ?? new FlatScene(flat, layer, overlays), { mesh: flat, layer, overlays });
      return [captioned];
    }
    const wall = layerOf(labelOf(list("load").value), surface as NumberTable, list("load").value);
    const slice = mode === "both" && summary.steps > 0 ? { mesh: flat, layer } : undefined;
    this.body = Object.assign(this.body ?? new BodyScene(spatial, wall, slice), { spatial, wall, slice });
    return slice ? [wall, captioned] : [wall];
  }

  private plotSoon(): void {
    if (!this.isPlotDue) requestAnimationFrame(() => this.plot());
    this.isPlotDue = true;
  }

  /** With no map, the first plot takes its place. */
  private plot(): void {
    const { frame } = this;
    [this.plottedAt, this.isPlotDue] = [performance.now(), false];
    const results = frame && { ...frame.results, field: this.fieldOf(frame) };
    const isMain = byId("view").dataset.mode === "plot";
    // Before the first step, a line through a map has only the noise of the start.
    const isWorthIt = results && (isMain || results.summary.steps > 0 || this.runs.size > 1);
    const charts = isWorthIt ? chartsOn(results, this.runs, methodOf(results), this.choice, this.profile.line) : [];
    showChart(byId("main-plot"), isMain ? charts.shift() : undefined, byId("stage").clientHeight - 50);
    const figures = [...byId("charts").children] as HTMLElement[];
    for (const [index, figure] of figures.entries()) figure.hidden = index >= charts.length;
    for (const [index, figure] of figures.entries()) showChart(figure, charts[index], PLOT_HEIGHT);
  }
}
