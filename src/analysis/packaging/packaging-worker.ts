import { serveAnalysis } from "../serve.ts";
import { checkPackaging } from "./packaging.ts";

serveAnalysis(checkPackaging, { keep: (path) => !/\.(?:map|md|node|wasm)$/.test(path) });
