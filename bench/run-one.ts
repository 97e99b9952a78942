import "../test/support/loopback-only.mjs";
import { pathToFileURL } from "node:url";
import type { Benchmark } from "./result.ts";

const { run } = (await import(pathToFileURL(process.argv[2] ?? "").href)) as { run: Benchmark };
process.stdout.write(`\n${JSON.stringify(await run())}\n`, () => process.exit());
