#!/usr/bin/env node
import { exitWith, tolerateClosedPipes } from "./exit.ts";
import { runCommandLine } from "./program.ts";

const explain = async (error: unknown): Promise<number> => (await import("./explain.ts")).explain(error);

tolerateClosedPipes();
await exitWith(await runCommandLine(process.argv.slice(2)).catch(explain));
