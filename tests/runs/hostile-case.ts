import { bundledCase, defineCase } from "../../src/node.js";
import { SHORT_CONE } from "../helpers.js";

export const NAMES = {
  case: "</title><img src=x onerror=window.hacked=1><script>window.hacked=1</script>",
  body: '=HYPERLINK("x","y"),]]><b id=injected>&amp;',
  species: "@SUM(1)\"'><i id=injected>",
};

/** A small cone whose case, body and species are named with HTML, XML and formulas. */
export function hostileCase() {
  const text = JSON.stringify(bundledCase("cone-1", { set: SHORT_CONE })).replaceAll(
    '"N"',
    JSON.stringify(NAMES.species),
  );
  const spec = JSON.parse(text);
  return defineCase({ ...spec, name: NAMES.case, bodies: [{ ...spec.bodies[0], name: NAMES.body }] });
}
