import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeWithShared } from "../../../test/support/machine.ts";
import { sharedPath } from "../../../test/support/shared-path.ts";
import { InputError } from "../../model/input-error.ts";
import { aFile, aFolder, SAVED_AS } from "../text/test-files.ts";
import { readCatalogue } from "./catalogue.ts";

async function readPath(path: string) {
  const batches = [];
  for await (const batch of readCatalogue(path)) batches.push(batch);
  return batches.flat();
}

const read = (content: string | Uint8Array) => readPath(aFile(content));

const UNKNOWN = {
  version: null,
  description: null,
  month: null,
  week: null,
  keywords: [],
  license: null,
  published: null,
};

const TWO = [
  { ...UNKNOWN, name: "fernwick", month: 1234 },
  { ...UNKNOWN, name: "@acme/ui", month: 0 },
];

const manyRows = (count: number) => Array.from({ length: count }, (_, n) => `pkg-${n},${n}\n`).join("");

describe("readCatalogue", () => {
  it.each(SAVED_AS)("reads every field from a file in %s", async (_, save) => {
    const text =
      "Package Name,Latest,Summary,Downloads (monthly),weekly_downloads,Tags,Licence,Date,stars\n" +
      'fernwick,v1.2.0,"Café\nmenus",1234,300,"cli, menu",MIT,2024-03-15,7\n';
    expect(await read(save(text))).toEqual([
      {
        name: "fernwick",
        version: "1.2.0",
        description: "Café menus",
        month: 1234,
        week: 300,
        keywords: ["cli", "menu"],
        license: "MIT",
        published: "2024-03-15T00:00:00.000Z",
      },
    ]);
  });

  it.each([
    ["TSV", "name\tmonthly_downloads\nfernwick\t1234\n@acme/ui\t0"],
    ["semicolons", "sep=;\nNAME;DOWNLOADS\nfernwick;1.234\n'@acme/ui;0\n"],
    [
      "title, blank and total rows",
      'Package,\n,\nname,month\n\nfernwick,"1,234"\n,\n@acme/ui,0,,\nTotal,1234\n',
    ],
    ["a bracketed title and comments", "[Draft] list\nname|month\n# note\n fernwick | 1 234 \n@acme/ui|0\n"],
    ["two joined files", "name,month\nfernwick,1234\n\uFEFFname,month\n@acme/ui,0\n"],
    ["a quoted TSV", '"month"\t"name"\n"1234"\t"fernwick"\n"0"\t"@acme/ui"\n'],
    ["JSON Lines", '{"name":"fernwick","downloads":1234}\n\n{"monthlyDownloads":"0","package":"@acme/ui"}\n'],
    [
      "JSON Lines with a long first row",
      `{"name":"fernwick","month":1234,"x":"${"y".repeat(200_000)}"}\n{"name":"@acme/ui","month":0}`,
    ],
    ["a JSON object", '{"fernwick":1234,"@acme\\/ui":0}'],
    [
      "a JSON object of rows",
      '{\n"fernwick": {"downloads": 1234},\n"@acme/ui": {"downloads": {"month": 0}}\n}',
    ],
    [
      "a JSON array",
      '[\n{"name":"fernwick","downloads":{"monthly":1234}},\n{"name":"@acme/ui","month":0}\n]\n',
    ],
  ])("tells %s by its content", async (_, text) => expect(await read(text)).toEqual(TWO));

  it("tells a package called name from a row's name", async () => {
    expect(await read('{"name":5,"version":7}')).toMatchObject([
      { name: "name", month: 5 },
      { name: "version" },
    ]);
    expect(await read('{"name":"fernwick","month":1234}')).toEqual([TWO[0]]);
    expect(await read("name\nname\npackage\n")).toMatchObject([{ name: "name" }, { name: "package" }]);
  });

  it("leaves what is not given null, never zero", async () => {
    const rows = await read("name,version,month,week,description\na,,n/a,,\nb,-,NaN\n");
    expect(rows).toEqual([
      { ...UNKNOWN, name: "a" },
      { ...UNKNOWN, name: "b" },
    ]);
  });

  it("reads manifests' keywords and licences, and drops terminal codes", async () => {
    const row = {
      name: "a",
      description: "\x1b[32mgreen\x1b[0m\0!",
      keywords: ["x", " x", ""],
      licenses: [{ type: "MIT" }, "ISC"],
    };
    expect(await read(JSON.stringify([row]))).toMatchObject([
      { description: "green !", keywords: ["x"], license: "MIT OR ISC" },
    ]);
  });

  it("reads the same rows back from every format", async () => {
    const row = fc.record({
      name: fc.stringMatching(/^(@[a-z]{1,5}\/)?[a-z][a-z0-9._-]{0,9}$/),
      month: fc.nat(),
      description: fc
        .string({ unit: fc.constantFrom(...'a é"\\,;{}[]:😀') })
        .map((text) => text.trim() || null),
    });
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(row, { minLength: 1, selector: ({ name }) => name }), async (rows) => {
        const csv = rows.map((r) => `${r.name},${r.month},"${(r.description ?? "").replaceAll('"', '""')}"`);
        const texts = [
          ["name,month,description", ...csv].join("\n"),
          rows.map((r) => JSON.stringify(r)).join("\n"),
          JSON.stringify(rows, null, 1),
          JSON.stringify(Object.fromEntries(rows.map(({ name, ...rest }) => [name, rest]))),
        ];
        for (const text of texts) expect(await read(text)).toEqual(rows.map((r) => ({ ...UNKNOWN, ...r })));
      }),
      { numRuns: 30 },
    );
  });

  it("gives rows or an InputError for any damage to a good file", async () => {
    const good = fc.constantFrom(
      'name,month\n"a",1\nb,2\n',
      '[{"name":"a","tags":["x"]},"b"]',
      '{"a":1,\n"b":{"week":2}}',
      '{"name":"a"}\n{"name":"b"}',
    );
    await fc.assert(
      fc.asyncProperty(
        good,
        fc.nat(30),
        fc.nat(3),
        fc.string({ unit: fc.constantFrom(...'"{}[],:\\\n1a') }),
        async (text, at, cut, junk) => {
          const outcome = await read(text.slice(0, at) + junk + text.slice(at + cut)).catch((error) => error);
          expect(outcome).toBeInstanceOf(outcome instanceof Error ? InputError : Array);
        },
      ),
      { numRuns: 200 },
    );
  });

  it.each([
    [
      "name,month\na,1\n\nb,lots\nc,-1\n",
      'Line 4: the monthly download count is "lots". Write a whole number',
    ],
    ['name,description\na,"x\ny"\nnot a name,z\n', 'Line 4: the name is "not a name"'],
    ["name,version\na,1234\n", 'Line 2: the version is "1234"'],
    ["name,date\na,01/02/2024\n", 'Line 2: the publish date is "01/02/2024". Write it as YYYY-MM-DD'],
    ["name,month\na,1,234\n", 'Line 2: "a,1,234" has 3 cells, but the header has 2'],
    ["name\tmonth\na\t1\nb\n", 'Line 3: "b" has 1 cell, but the header has 2. Separate the cells with a tab'],
    ["name,month,Month\na,1,2\n", 'Line 1: two columns are headed "month"'],
    ["a,1\npackage,2\nb,3\n", 'Line 1: "a,1" is not a header'],
    ['{"name":"a"}\n{"name":"b"\n{"name":"c"}\n', "Line 2: the JSON ends too early"],
    ['{"name":"a"}\n{"month":1}\n', 'Line 2: the name is ""'],
    ['{\n"a": 1,\n"b": 1.5\n}', "Line 3: the monthly download count is 1.5"],
    ['{\n"a": 1\n"b": 2\n}', 'Line 3: the JSON is broken at "\\"b\\": 2'],
    ['{\n"a": NaN\n}', "Write null for a missing value"],
    ['{\n"a": 1,\n"b": 2', "Line 3: the JSON ends too early"],
    ['{\n"a": 1\n}\nmore', 'Line 4: "more" follows the closing bracket'],
    ['[\n{"name":"a"},\n7\n]', "Line 3: the row is 7"],
    ['// note\n{"a":1}', 'Line 1: "// note" is not JSON'],
    [" \n", "The file is empty"],
    ["", "The file is empty"],
    ["name,month\n", "lists no packages"],
    ["{}", "lists no packages"],
  ])("reports the first fault in %j", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it.each([
    ["line", `name\na\n${"x".repeat(1_200_000)}`, "Line 3 is longer than 1,000,000 characters"],
    [
      "JSON value",
      `{\n"a": 1,\n"b": "${"x".repeat(1_200_000)}`,
      "Line 3 is longer than 1,000,000 characters",
    ],
    ["quote", `name,description\na,"open\n${manyRows(90_000)}`, "Line 2: the quote that opens"],
  ])("stops at an endless %s", async (_, text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it("explains a missing file, a folder and a broken gzip", async () => {
    const zipped = gzipSync(`name,month\n${manyRows(1000)}`);
    await expect(readPath(join(aFolder({}), "nope"))).rejects.toThrow('nope" does not exist');
    await expect(readPath(aFolder({}))).rejects.toThrow("is a folder");
    await expect(read(zipped.subarray(0, -20))).rejects.toThrow("The gzip file is cut short");
    await expect(read(zipped.fill(7, 100, 200))).rejects.toThrow("The gzip file is damaged");
  });

  it("yields batches before it has read the whole file, and reports progress up to its size", async () => {
    const path = aFile(`name,month\n${manyRows(100_000)}`);
    let progress = [0, 0];
    const seen = [];
    for await (const batch of readCatalogue(path, (done, total) => (progress = [done, total]))) {
      seen.push({ rows: batch.length, done: progress[0] });
    }
    const { size } = statSync(path);
    expect(seen[0]?.done).toBeLessThan(size);
    expect(progress).toEqual([size, size]);
    expect(Math.max(...seen.map(({ rows }) => rows))).toBeLessThan(10_000);
    expect(seen.reduce((sum, { rows }) => sum + rows, 0)).toBe(100_000);
  });
});

describeWithShared("the reference catalogue", () => {
  it("reads as it is, stray quotes and all", async () => {
    const path = sharedPath("data/catalogue.tsv.gz");
    const lines = gunzipSync(readFileSync(path)).toString().split("\n").slice(1, -1);
    const rows = await readPath(path);
    const rewritten = rows.map((row) => [row.name, row.version, row.month, row.description].join("\t"));
    expect(rows).toHaveLength(lines.length);
    expect(rewritten.filter((line, index) => line.trim() !== lines[index]?.trim())).toEqual([]);
  });
});
