import { serveAnalysis } from "../serve.ts";
import { measureBundle } from "./bundle.ts";

serveAnalysis(measureBundle, { keep: (path) => !/\.(?:map|md|node|wasm)$/.test(path) });
