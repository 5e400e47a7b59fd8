// The kernel's interface. The host calls these stages in order: see src/engine/pipeline.ts.
import { fillLogTable } from "./collide/cross-section";
import { useWorkspace } from "./workspace";

export { collide } from "./collide/dsmc";
export { sumMoments } from "./collide/moments";
export { relax } from "./collide/relax";
export { collideTraces } from "./collide/traces";
export { survey } from "./collide/trend";
export { exchangeCollided, exchangeRelaxed } from "./inner/pool";
export { keepRates, recallTemperatures } from "./inner/rates";
export { accelerate } from "./move/force";
export { emit, planInflow } from "./move/inflow";
export { locate } from "./move/locate";
export { push } from "./move/push";
export { trace } from "./move/trace";
export { adoptNewborns } from "./react/births";
export { react } from "./react/react";
export { gather, openBlock, thin } from "./step/gather";
export { listLeavers, markLeavers, packLeavers } from "./step/mail";
export { orderParts, switchParts, takeFirstPart } from "./step/parts";
export { sample, takeCensus } from "./step/sample";
export { clearCounts, countKeys, placeRuns, planBlocks, rank, totalShare } from "./step/sort";

/** Gives this instance its thread's workspace. */
export function attach(workspace: usize): void {
  useWorkspace(workspace);
  fillLogTable();
}
