import { createHash, randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Header, Pax } from "tar";
import { describe, expect, it } from "vitest";
import { TarballRefused } from "./limits.ts";
import { readTarball } from "./tarball.ts";

function entry(path, content = "", fields = {}) {
  const bytes = Buffer.from(content);
  const header = new Header({ path, size: bytes.length, type: "File", mode: 0o644, ...fields });
  const needsPax = header.encode();
  const pax = needsPax ? [new Pax({ path }).encode()] : [];
  return Buffer.concat([...pax, header.block, bytes, Buffer.alloc(-bytes.length & 511)]);
}

const tar = (...entries) => Buffer.concat([...entries, Buffer.alloc(1024)]);
const tgz = (...entries) => gzipSync(tar(...entries));
const sri = (bytes) => `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
const sha1 = (bytes) => createHash("sha1").update(bytes).digest("hex");

function stream(bytes, size = 1000) {
  const progress = { read: 0, closed: false };
  async function* chunks() {
    try {
      while (progress.read < bytes.length) {
        progress.read += size;
        yield new Uint8Array(bytes.subarray(progress.read - size, progress.read));
      }
    } finally {
      progress.closed = true;
    }
  }
  return Object.assign(chunks(), { progress });
}

const UNCHECKED = { integrity: null, shasum: null, keep: () => true };
const read = (bytes, options = {}) => readTarball(stream(bytes), { ...UNCHECKED, ...options });
const texts = ({ kept }) =>
  Object.fromEntries([...kept].map(([path, bytes]) => [path, `${Buffer.from(bytes)}`]));

async function refusal(reading) {
  const error = await reading.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TarballRefused);
  return error.message;
}

const SMALL = tgz(entry("package/README.md", "# Hi"), entry("package/lib/a.js", "a()"));

describe("contents", () => {
  it("lists every file and keeps those asked for", async () => {
    const result = await read(SMALL, { keep: (path, size) => path === "README.md" && size === 4 });
    expect(result.files).toEqual([
      { path: "README.md", size: 4 },
      { path: "lib/a.js", size: 3 },
    ]);
    expect(texts(result)).toEqual({ "README.md": "# Hi" });
    expect(result.truncated).toBe(false);
  });

  it("gives back any files, gzipped or not, however the bytes are cut", async () => {
    const files = fc.dictionary(
      fc.stringMatching(/^[a-zé]{1,120}$/),
      fc.string({ maxLength: 1500, size: "max" }),
      { minKeys: 1 },
    );
    const cut = fc.integer({ min: 30, max: 3000 });
    await fc.assert(
      fc.asyncProperty(files, cut, fc.boolean(), async (contents, size, gzipped) => {
        const bytes = (gzipped ? tgz : tar)(
          ...Object.entries(contents).map(([name, text]) => entry(`x/${name}`, text)),
        );
        const result = await readTarball(stream(bytes, size), { ...UNCHECKED, integrity: sri(bytes) });
        expect(texts(result)).toEqual({ ...contents });
      }),
      { numRuns: 40 },
    );
    expect((await readTarball(stream(SMALL, 1), UNCHECKED)).files).toHaveLength(2);
  });

  it("takes only the regular files that npm would install", async () => {
    const bytes = tgz(
      entry("node v20/", "", { type: "Directory" }),
      entry("node v20/./a//b.txt", "old"),
      entry("other/a/b.txt", "new"),
      entry("package/link", "", { type: "SymbolicLink", linkpath: "a/b.txt" }),
      entry("package/hard", "", { type: "Link", linkpath: "package/a/b.txt" }),
      entry("package/../outside", "x"),
      entry("loose", "x"),
    );
    const result = await read(bytes);
    expect(result.files).toEqual([{ path: "a/b.txt", size: 3 }]);
    expect(texts(result)).toEqual({ "a/b.txt": "new" });
  });

  it.each([0, 120])("reads and checks padding of byte %i after the gzip stream", async (fill) => {
    const bytes = Buffer.concat([
      gzipSync(tar(entry("p/a", "a"))),
      Buffer.alloc(1),
      Buffer.alloc(5000, fill),
    ]);
    expect(texts(await read(bytes, { integrity: sri(bytes) }))).toEqual({ a: "a" });
  });
});

describe("integrity", () => {
  it.each([
    { integrity: sri(SMALL), shasum: sha1("ignored") },
    { integrity: `${sri("other")} ${sri(SMALL)}` },
    { shasum: sha1(SMALL).toUpperCase() },
    { integrity: "nonsense", shasum: sha1(SMALL) },
  ])("accepts %j", async (checksums) => {
    expect((await read(SMALL, checksums)).files).toHaveLength(2);
  });

  it.each([{ integrity: sri("other"), shasum: sha1(SMALL) }, { shasum: sha1("other") }])(
    "refuses %j",
    async (checksums) => {
      expect(await refusal(read(SMALL, checksums))).toMatch(/integrity check/);
    },
  );

  it.each([{ integrity: "nonsense" }, { integrity: "rot13-abcd" }, { shasum: "xyz" }])(
    "does not skip the check for %j",
    async (checksums) => {
      expect(await refusal(read(SMALL, checksums))).toMatch(/checksum .* cannot be read/);
    },
  );
});

describe("limits", () => {
  const large = tgz(entry("package/noise", randomBytes(600_000)));

  it.each([
    ["packedBytes", "The tarball is over the limit of 200 kB."],
    ["unpackedBytes", "The tarball unpacks to more than the limit of 200 kB."],
    ["keptBytes", "The files wanted from the tarball are over the limit of 200 kB."],
  ])("stops reading past %s", async (limit, message) => {
    const body = stream(large);
    expect(await refusal(readTarball(body, { ...UNCHECKED, limits: { [limit]: 200_000 } }))).toBe(message);
    expect(body.progress.read).toBeLessThan(205_000);
    expect(body.progress.closed).toBe(true);
  });

  it("accepts a tarball exactly at its limits", async () => {
    const limits = { packedBytes: SMALL.length, unpackedBytes: 3072, files: 2, keptBytes: 7 };
    expect(await read(SMALL, { limits })).toMatchObject({ truncated: false, files: { length: 2 } });
  });

  it("counts what follows the end of the archive", async () => {
    const bytes = gzipSync(Buffer.concat([tar(entry("p/a")), Buffer.alloc(3_000_000)]));
    expect(await refusal(read(bytes, { limits: { unpackedBytes: 1_000_000 } }))).toMatch(/unpacks/);
  });

  it("cuts a long list short, and still keeps a file beyond it", async () => {
    const result = await read(SMALL, { limits: { files: 1 } });
    expect(result).toMatchObject({ truncated: true, files: [{ path: "README.md" }] });
    expect(texts(result)["lib/a.js"]).toBe("a()");
  });
});

describe("faults", () => {
  const plain = tar(entry("p/a", "a".repeat(2000)), entry("p/b", "b"));

  it.each([
    ["nothing", Buffer.alloc(0)],
    ["an error page", Buffer.from("<html>Bad gateway</html>")],
    ["gzipped text", gzipSync("words ".repeat(500))],
    ["a cut gzip stream", SMALL.subarray(0, -20)],
    ["a cut archive", gzipSync(plain.subarray(0, 1500))],
    ["a damaged header", gzipSync(Buffer.from(plain).fill("x", 2560, 2570))],
    ["damaged compression", Buffer.from(SMALL).fill(255, 20, 40)],
    ["two layers of gzip", gzipSync(SMALL)],
  ])("refuses %s", async (_name, bytes) => {
    expect(await refusal(read(bytes))).toMatch(/damaged/);
  });

  it("lets an error of the body through as it is", async () => {
    const failure = new Error("connection reset");
    async function* body() {
      yield SMALL.subarray(0, 50);
      throw failure;
    }
    await expect(readTarball(body(), UNCHECKED)).rejects.toBe(failure);
  });
});
