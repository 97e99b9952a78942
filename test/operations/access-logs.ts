// Made-up nginx logs.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { aFolder } from "../support/database.ts";

export { downloads } from "./log-lines.ts";

export function aLog(lines: string[], { gzipped = false } = {}): string {
  const path = join(aFolder(), "access.log");
  const text = `${lines.join("\n")}\n`;
  writeFileSync(path, gzipped ? gzipSync(text) : text);
  return path;
}
