// Reads a case as `knudsen check` does, and tells the page.
import { InputError } from "../../case/errors.js";
import type { FileReader } from "../../case/types.js";
import type { Model } from "../../engine/model.js";
import { parseCase } from "../../input/load.js";
import { estimateRows } from "../../report/estimate-rows.js";
import { estimateModel } from "../../simulation/estimate.js";
import { modelOfFile } from "../../simulation/model.js";
import { CASE_FILE, type Source } from "../protocol.js";
import { bytesOf, post } from "./post.js";

/** There is no model of a case that has problems. */
export async function check({ text, files }: Source): Promise<Model | undefined> {
  const contents = new Map<string, Uint8Array>();
  for (const [name, blob] of files) contents.set(name, await bytesOf(blob));
  const readFile: FileReader = (path) => {
    const bytes = contents.get(path.replace(/.*[/\\]/, ""));
    if (bytes) return { name: path, bytes };
    throw new InputError({ message: `The page does not have "${path}". Drop that file here, or pick it with Open.` });
  };
  try {
    const spec = parseCase(text, { file: CASE_FILE, readFile });
    const model = modelOfFile(spec, CASE_FILE);
    const estimate = estimateModel(model);
    post({
      type: "checked",
      checked: { problems: [], rows: estimateRows(spec, estimate), warnings: estimate.warnings },
    });
    return model;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    post({ type: "checked", checked: { problems: error.problems, rows: [], warnings: [] } });
    return undefined;
  }
}
