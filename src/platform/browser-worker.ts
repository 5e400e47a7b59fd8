import { serve } from "../engine/serve.js";

self.onmessage = ({ data }) => void serve(data, (report) => self.postMessage(report));
