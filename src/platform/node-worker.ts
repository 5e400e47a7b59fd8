import { parentPort, workerData } from "node:worker_threads";
import { serve } from "../engine/serve.js";

void serve(workerData, (report) => parentPort?.postMessage(report));
