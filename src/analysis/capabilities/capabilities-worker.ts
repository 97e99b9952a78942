import { serveAnalysis } from "../serve.ts";
import { scanCapabilities } from "./capabilities.ts";

serveAnalysis(scanCapabilities);
