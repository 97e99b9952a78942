// Made-up nginx logs.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { aFolder } from "../support/database.ts";

/** `count` downloads on a day of June 2026. The same arguments give the same lines. */
export function downloads(name: string, dayOfJune: number, count: number, version = "1.0.0"): string[] {
  const path = `/${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
  const time = `${String(dayOfJune).padStart(2, "0")}/Jun/2026:10:00:00 +0000`;
  return Array.from(
    { length: count },
    (_, index) => `192.0.2.1 - ci${index} [${time}] "GET ${path} HTTP/1.1" 200 512 "-" "npm/11"`,
  );
}

export function aLog(lines: string[], { gzipped = false } = {}): string {
  const path = join(aFolder(), "access.log");
  const text = `${lines.join("\n")}\n`;
  writeFileSync(path, gzipped ? gzipSync(text) : text);
  return path;
}
