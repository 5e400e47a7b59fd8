// A validated case: plain data in SI units, with every file read and every species spelt out. It is itself valid input.
import type { Vector } from "../math/vectors.js";
import type { ParsedBody } from "./body-schema.js";
import type { ParsedCase } from "./schema.js";

export type Point = [x: number, y: number];
export type Interval = [min: number, max: number];
export type { Vector };
/** A point that has a z only if the domain has. */
export type Place = [x: number, y: number, z?: number];

export interface CollisionData {
  diameter: number;
  omega: number;
  referenceTemperature: number;
  alpha?: number;
}

/** Parker's Z = limit/(1 + (π^1.5/2)·√(T₀/T) + (π + π²/4)·T₀/T), where T₀ is `temperature`. */
export interface ParkerNumber {
  limit: number;
  temperature: number;
}

/** p·τ = exp(a·(T^(−1/3) − b) − 18.42) atm s with every partner, in place of Millikan and White's own a and b. */
export interface RelaxationFit {
  a: number;
  b: number;
}

export interface Rotation {
  degrees: 2 | 3;
  collisionNumber: number | ParkerNumber;
}

export interface Vibration {
  /** θ of each mode, with a degenerate one repeated. */
  temperatures: number[];
  collisionNumber: number | "millikan-white" | RelaxationFit;
}

/** Energies are over k. Only a reversible reaction needs the last three. */
export interface ChemicalData {
  elements: Record<string, number>;
  formationEnergy: number;
  degeneracy?: number;
  rotationalTemperature?: number;
  symmetry?: number;
}

/** k = A·Tᵇ·exp(−θ/T), in m³/s or m⁶/s. The equation has its species spelt out, one molecule at a time. */
export interface Reaction {
  equation: string;
  A: number;
  b: number;
  activationTemperature: number;
  efficiencies?: Record<string, number>;
  defaultEfficiency?: number;
}

/** A molecule has `rotation`, and an atom has neither that nor `vibration`. */
export interface Species extends CollisionData {
  mass: number;
  rotation?: Rotation;
  vibration?: Vibration | "none";
  /** The energy of its weakest bond, over k. */
  dissociationTemperature?: number;
  /** It is complete for a species that reacts. */
  chemistry?: Partial<ChemicalData>;
}

export interface SpeciesPair extends Partial<CollisionData> {
  species: [string, string];
}

export interface Region {
  x?: Interval;
  y?: Interval;
  z?: Interval;
  r?: Interval;
}

export interface Domain extends Region {
  cells?: number[];
}

export interface GasState {
  numberDensity: number;
  temperature: number;
  fractions: Record<string, number>;
  velocity?: Vector;
  /** Default: `temperature`. */
  rotationalTemperature?: number;
  vibrationalTemperature?: number;
}

export interface InitialGas extends GasState {
  region?: Region;
}

/** A species that a table leaves out has the key's default. */
export type BySpecies = number | Record<string, number>;
/** Rows in rising order of their first number, with straight lines between them. Two at one place make a step. */
export type Curve = [at: number, value: number][];

export interface Timed {
  /** The factor on its mass flow, speed, outgassing or density, against time. */
  schedule?: Curve;
  period?: number;
}

export interface Wall extends Timed {
  temperature: number | "adiabatic" | Partial<Record<"x" | "y" | "z" | "r" | "s" | "time", Curve>>;
  emissivity?: number;
  ambientTemperature?: number;
  velocity?: Vector;
  spin?: number;
  model?: "maxwell" | "cll";
  accommodation?: BySpecies;
  normalAccommodation?: BySpecies;
  tangentialAccommodation?: BySpecies;
  sticking?: BySpecies;
  catalysis?: BySpecies;
  outgassing?: { rate: number; fractions: GasState["fractions"] };
}

/** What is not open of it is a diffuse wall at `temperature`. */
export interface Valve extends Timed {
  open?: Curve;
  temperature?: number;
}

/** The `gas` of an inflow has a density of zero. */
export type SolidBoundary = Wall &
  ({ type: "wall" } | { type: "inflow"; massFlow: number; gas: GasState } | { type: "pump"; speed: BySpecies });
export type OpenBoundary = Valve &
  ({ type: "stream"; gas: GasState } | { type: "pressure"; gas: GasState } | { type: "vacuum" });
export type Boundary = SolidBoundary | OpenBoundary | { type: "symmetry" | "periodic" };
export type Patch = Boundary & { region: Region; name?: string };
/** One with neither a wall nor a type has its body's wall. */
export type Part = { region?: Region } & ({ type?: undefined; wall?: Wall } | SolidBoundary | OpenBoundary);
export type Face = Boundary & { patches?: Patch[] };
export type FaceName = "xmin" | "xmax" | "ymin" | "ymax" | "zmin" | "zmax" | "rmin" | "rmax";

export interface Arc {
  to: Point;
  center: Point;
  clockwise?: boolean;
}

/** The triangles of a file, in its own unit: its points and each triangle's three, as base64 of little-endian numbers. */
export interface StoredMesh {
  file: string;
  bits: 32 | 64;
  points: string;
  corners: string;
  /** In the order of the triangles. */
  parts: { name: string; triangles: number }[];
}

/** The field of another run: each column that is needed of it as base64 of little-endian f32, and its most extreme states. */
export interface StoredField {
  file: string;
  columns: Record<string, string>;
  states: GasState[];
}

export interface Body
  extends Pick<ParsedBody, "revolve" | "extrude" | "sphere" | "box" | "cylinder" | "rotate" | "translate"> {
  name: string;
  wall: Wall;
  /** Empty for a mesh, and for a simple shape in three dimensions. In two, such a shape has become its outline. */
  outline: (Point | Arc)[];
  mesh?: StoredMesh;
  /** Only a mesh keeps its unit. */
  unit?: ParsedBody["unit"];
  parts?: Record<string, Part>;
  /** False for a wall of no thickness, with gas on both sides. An outline of two points is one too. */
  closed?: boolean;
  gas?: "outside" | "inside";
}

export type Probe = NonNullable<ParsedCase["probes"]>[number];
export type Gate = NonNullable<ParsedCase["gates"]>[number];
export type NamedPoint = NonNullable<ParsedCase["points"]>[number];
export type SolverSettings = NonNullable<ParsedCase["solver"]>;
export type TimeSettings = NonNullable<ParsedCase["time"]>;
export type FreeStream = NonNullable<ParsedCase["freeStream"]>;
export type ReferenceSettings = NonNullable<ParsedCase["reference"]>;
export type Method = NonNullable<SolverSettings["method"]>;
export type MixingRule = NonNullable<SolverSettings["transport"]>;

/** What Knudsen made of a free stream. See derived.ts. */
export interface Derived {
  stream: GasState;
  basis: number;
  parts: Record<string, number>;
}

export interface Case {
  name: string;
  species: Record<string, Species>;
  pairs: SpeciesPair[];
  reactions?: Reaction[];
  /** As the case states it. Its gas is `derived.stream`, and is written out in `initial` and `boundaries`. */
  freeStream?: FreeStream;
  domain: Domain;
  initial: InitialGas[];
  startFrom?: StoredField;
  boundaries: Partial<Record<FaceName, Face>>;
  bodies: Body[];
  reference?: ReferenceSettings;
  probes: Probe[];
  gates?: Gate[];
  points?: NamedPoint[];
  acceleration?: Vector;
  solver: SolverSettings;
  time: TimeSettings;
  derived?: Derived;
  remarks?: Remarks;
}

/** What only the reading of a case can know, kept with it so that a run which resumes still tells of it. */
export type Remarks = NonNullable<ParsedCase["remarks"]>;

/** Two cases that differ only in their remarks are the same case. */
export function withoutRemarks({ remarks: _, ...spec }: Case): Case {
  return spec;
}

/** Reads a file that a case names, relative to the case. `name` in the result is for messages. */
export type FileReader = (name: string) => { name: string; bytes: Uint8Array };

/** θ of each mode of vibration. */
export function modesOf({ vibration }: Species): number[] {
  return typeof vibration === "object" ? vibration.temperatures : [];
}

export function hasMolecules({ species }: Pick<Case, "species">): boolean {
  return Object.values(species).some(({ rotation }) => rotation);
}
