// The host: it owns the DOM, and serves its modules to the application in a worker.
import { ModuleRegistryProvider, serve } from "../src/index.ts";
import { PollPackage } from "./poll-package.ts";

const registry = new ModuleRegistryProvider([new PollPackage()]).get(document.body);
serve(registry, new Worker("app.js", { type: "module" }));
