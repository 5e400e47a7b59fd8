// What a case may name in `time.quantities`, for the run to stop when those are known.
import type { Case } from "./types.js";

export const GOALS = ["drag", "lift", "moment", "heat", "pressure", "shear", "heatFlux", "flow", "field"] as const;
export type Goal = (typeof GOALS)[number];

const FORCES: readonly Goal[] = ["drag", "lift", "moment"];

/** Whether the case asks for forces or moments, and for nothing else. */
export function wantsForcesOnly({ time }: Pick<Case, "time">): boolean {
  return time.quantities?.every((goal) => FORCES.includes(goal)) ?? false;
}
