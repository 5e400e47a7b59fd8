import { setUpBenchmark } from "./benchmark-view.js";
import { byId } from "./dom.js";
import { SimulationView } from "./simulation-view.js";

const VIEWS = ["simulation", "benchmark"];

const simulation = new SimulationView();
setUpBenchmark(() => simulation.pause());

for (const chosen of VIEWS) {
  byId(`show-${chosen}`).onclick = () => {
    for (const view of VIEWS) {
      byId(`${view}-view`).hidden = view !== chosen;
      byId(`show-${view}`).ariaPressed = String(view === chosen);
    }
  };
}
