// The part of the library that is the same in Node and in browsers. docs/library.md describes it.
export { builtInSpecies } from "./case/built-in-species.js";
export { InputError, type Problem } from "./case/errors.js";
export { type CaseInput, caseJsonSchema } from "./case/schema.js";
export type { Case, FileReader, Method, MixingRule, Species } from "./case/types.js";
export { type TransportCoefficients, transportOf } from "./gas/coefficients.js";
export type { GasSample, TransportModel } from "./gas/transport.js";
export { bundledCase, bundledCases } from "./input/bundled.js";
export { type CaseOptions, defineCase, parseCase } from "./input/load.js";
export { type OutputFile, outputFiles } from "./report/files.js";
export type { FieldTable, HistoryTable, SurfaceTable, TypedResults as Results } from "./results/columns.js";
export type { Conductance, Flow } from "./results/flows.js";
export type { Mesh } from "./results/mesh.js";
export type { Coefficients } from "./results/resultants.js";
export type { MassFlow, Summary, SurfaceTotals } from "./results/results.js";
export type { PointState, TimeFrame } from "./results/series.js";
export type { NumberTable, Table } from "./results/table.js";
export { type Estimate, estimate } from "./simulation/estimate.js";
export type { InternalStates } from "./simulation/inner-states.js";
export type {
  CheckpointBytes,
  Particles,
  Progress,
  ResumeOptions,
  RunOptions,
  Simulation,
  SimulationOptions,
} from "./simulation/simulation.js";
