// Keeps V8's compiled form of the program between runs, since compiling is half of a short command's time.
// Node 22 has this built in, and Node 20 does not.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

export interface Loaded {
  exports: unknown;
  fromCache: boolean;
  /** Call after the work, so that the functions it used are in the cache. */
  saveCache(): void;
}

const SUM_BYTES = 4;

/** V8 checks only the length of the source, and would run damaged code. This covers both files. */
const checksumOf = (source: Buffer, code: Buffer): number => crc32(code, crc32(source));

function readCode(path: string, source: Buffer): Buffer | undefined {
  try {
    // Another user's file is not run, as it would be under sudo.
    if (process.getuid && statSync(path).uid !== process.getuid()) return undefined;
    const stored = readFileSync(path);
    const code = stored.subarray(SUM_BYTES);
    return stored.readUInt32BE() === checksumOf(source, code) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(path: string, source: Buffer, code: Buffer): void {
  const sum = Buffer.alloc(SUM_BYTES);
  sum.writeUInt32BE(checksumOf(source, code));
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, Buffer.concat([sum, code]), { mode: 0o600, flag: "wx" });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // On a full or read-only disk, the next run compiles again.
  }
}

/** Runs a CommonJS file that has no `import()`. With `cachePath` null, no cache is read or written. */
export function loadCompiled(filename: string, cachePath: string | null): Loaded {
  const source = readFileSync(filename);
  const cachedData = cachePath ? readCode(cachePath, source) : undefined;
  const script = new Script(`(function(module,require,__filename,__dirname){${source}\n})`, {
    filename,
    cachedData,
  });
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(filename), filename, dirname(filename));
  // V8 itself refuses the code of another version, or of other flags.
  const fromCache = script.cachedDataRejected === false;
  return {
    exports: module.exports,
    fromCache,
    saveCache() {
      if (cachePath && !fromCache) writeCode(cachePath, source, script.createCachedData());
    },
  };
}
