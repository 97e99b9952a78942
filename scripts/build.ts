import { join } from "node:path";
import { bundleViewer, ROOT } from "./bundle.ts";

await bundleViewer(join(ROOT, "dist"));
