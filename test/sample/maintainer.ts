// The packages of the sample's main account: every reason for attention, and some that need none.
import { declarations } from "./contents.ts";
import { FERNWICK_README } from "./readmes.ts";
import { ownedBy, type Spec } from "./spec.ts";

export const MAINTAINER = "sample-maintainer";

const needingAttention = ownedBy(
  [MAINTAINER],
  [
    [
      "fernwick",
      "5.3.1",
      412_000,
      "A small, typed HTTP router that never backtracks",
      "http router server typescript",
      {
        age: 3650,
        idle: 6,
        modules: "dual",
        provenance: "kept",
        openIssues: 48,
        adoption: 0.71,
        readme: FERNWICK_README,
        needs: ["pathmoss", "querythorn@^2.0.0", "mimeleaf"],
        manifest: {
          license: "MIT",
          funding: "https://funding.example.test/fernwick",
          devDependencies: { testwren: "^3.0.0" },
        },
        finish: (builder) =>
          builder
            .deprecated("Routes with a trailing slash never match. Use 5.3.1.", "5.3.0")
            .version("6.0.0-rc.1")
            .tag("next"),
      },
    ],
    [
      "zipheron",
      "2.4.0",
      96_000,
      "Read and write zip archives as streams",
      "zip archive stream files",
      {
        needs: ["crcmarten"],
        openIssues: 9,
        finish: (builder) =>
          builder.advisory(">=2.0.0 <=2.4.0", {
            title: "An entry can be written outside the target folder",
            severity: "critical",
            cwe: ["CWE-22"],
          }),
        earlier: { finish: undefined },
      },
    ],
    [
      "mosskit",
      "4.0.2",
      158_000,
      "Array and object helpers that you can import one at a time",
      "utility array object functional",
      {
        age: 3300,
        idle: 40,
        adoption: 0.14,
        finish: (builder) =>
          builder.advisory("<4.0.0", { title: "merge() lets a key reach the prototype", cwe: ["CWE-1321"] }),
      },
    ],
    [
      "fetchotter",
      "3.2.4",
      61_000,
      "Fetch with retries, time limits and typed errors",
      "http fetch client retry",
      { needs: ["oldreed", "backoffern"] },
    ],
    [
      "gruntlebee",
      "1.9.3",
      14_000,
      "Run build tasks in parallel and rerun only what changed",
      "build tasks watch",
      { age: 3500, trend: "falling" },
    ],
    [
      "confinch",
      "2.7.0",
      38_000,
      "Load settings from files, variables and flags, in that order",
      "config env settings",
      {
        needs: ["yamlark@^1.0.0", "tarnloom@^2.0.0", "dotenvole"],
        earlier: { needs: ["yamlark@^1.0.0", "tarnloom@^2.0.0", "dotenvole", "oldreed"] },
      },
    ],
    [
      "tablewren",
      "1.12.2",
      27_000,
      "Terminal tables that wrap, align and respect wide characters",
      "cli table terminal",
      { needs: ["widthistle"], openIssues: 137 },
    ],
    ["slugbeetle", "0.3.1", 2_900, "", "", { bare: true, untyped: true, modules: "cjs" }],
    [
      "cronheath",
      "2.1.5",
      8_400,
      "Parse cron expressions and list their next runs",
      "cron schedule date",
      { needs: ["dayflint@^3.0.0"], provenance: "dropped", idle: 2, earlier: { provenance: "kept" } },
    ],
    [
      "mailthrush",
      "1.4.2",
      1_700,
      "Build MIME messages with attachments and inline images",
      "email mime",
      { needs: ["mimeleaf", "padsedge", "querythorn@^2.0.0"], openIssues: 14, trend: "fading" },
    ],
    [
      "globgorse",
      "3.1.0",
      19_000,
      "Match paths against globs, without touching the disk",
      "glob files match",
      { idle: 4, modules: "cjs", finish: (builder) => builder.file("lib/index.js", null) },
    ],
    [
      "diffdock",
      "2.3.1",
      24_000,
      "Compare two texts by line, word or character",
      "diff text",
      {
        idle: 5,
        modules: "esm",
        finish: (builder) =>
          builder.file("lib/index.d.ts", declarations("diffdock").replace("strict?:", "strict:")),
      },
    ],
    [
      "hexnewt",
      "0.2.0",
      45,
      "Print a buffer as a hex dump",
      "buffer debug",
      { manifest: { license: undefined } },
    ],
  ],
  { openIssues: 0 },
);

const monorepo = ownedBy(
  [MAINTAINER, "sample-contributor"],
  [
    [
      "@larkspool/core",
      "2.6.0",
      33_000,
      "A job queue that keeps its state in your own database",
      "queue jobs worker",
      { needs: ["backoffern", "idlichen"] },
    ],
    [
      "@larkspool/postgres",
      "2.6.0",
      21_000,
      "PostgreSQL storage for Larkspool queues",
      "queue postgres database",
      { needs: ["@larkspool/core"] },
    ],
    [
      "@larkspool/sqlite",
      "2.6.0",
      9_100,
      "SQLite storage for Larkspool queues",
      "queue sqlite database",
      { needs: ["@larkspool/core"], trend: "surging" },
    ],
    [
      "@larkspool/dashboard",
      "2.6.0",
      4_200,
      "Watch, retry and cancel Larkspool jobs in a browser",
      "queue dashboard",
      { needs: ["@larkspool/core", "querythorn@^2.0.0"] },
    ],
  ],
  {
    monorepo: `${MAINTAINER}/larkspool`,
    openIssues: 62,
    age: 980,
    idle: 18,
    trend: "growing",
    provenance: "kept",
    modules: "esm",
  },
);

const finished = ownedBy(
  [MAINTAINER],
  [
    [
      "pathmoss",
      "1.0.4",
      520_000,
      "Split and join URL paths without allocating",
      "url path",
      { age: 3600, idle: 2100 },
    ],
    [
      "mimeleaf",
      "1.3.0",
      470_000,
      "Look up a media type by file extension",
      "mime http files",
      { age: 3200, idle: 700 },
    ],
    [
      "crcmarten",
      "1.1.0",
      130_000,
      "CRC-32 for buffers and streams",
      "checksum hash",
      { age: 3000, idle: 1800 },
    ],
    [
      "backoffern",
      "1.2.1",
      118_000,
      "Exponential back-off with jitter, as an iterator",
      "retry async",
      { idle: 600 },
    ],
    [
      "clampetal",
      "1.0.1",
      22_000,
      "Keep a number between two bounds",
      "math number",
      { age: 3400, idle: 3100 },
    ],
    [
      "oncewillow",
      "1.0.2",
      15_000,
      "Call a function once and remember what it gave",
      "function cache",
      { age: 2900, idle: 2400 },
    ],
    ["bytesorrel", "1.5.0", 7_300, "Format and parse sizes such as 1.5 MB", "format bytes", {}],
    ["ordinalder", "1.1.3", 880, "Ordinal numbers in forty languages", "format i18n number", {}],
    ["shufflewort", "1.0.0", 140, "Shuffle an array with a seed", "array random", {}],
    [
      "tracevetch",
      "0.6.0",
      5_600,
      "Follow one request through your logs, with no set-up",
      "logging tracing async",
      { age: 210, idle: 3, trend: "surging", provenance: "kept" },
    ],
    ["sproutline", "0.0.1", 0, "Draw a sparkline in the terminal", "cli chart terminal", { age: 0.3 }],
  ],
  { openIssues: 0 },
);

const setAside = ownedBy(
  [MAINTAINER],
  [
    [
      "fernwick-legacy",
      "1.8.0",
      3_100,
      "Callback-style handlers for fernwick",
      "http router",
      {
        idle: 1500,
        needs: ["fernwick@^2.0.0"],
        finish: (builder) =>
          builder.deprecated("Handlers can be async since fernwick 3. Use fernwick itself."),
      },
    ],
    [
      "promisedge",
      "2.0.3",
      5_200,
      "Promises for runtimes that have none",
      "promise polyfill",
      { idle: 2300, finish: (builder) => builder.deprecated("Every supported runtime has Promise.") },
    ],
    [
      "bowerbramble",
      "1.2.2",
      310,
      "Copy front-end packages into a public folder",
      "build assets",
      { idle: 2500, archived: true, openIssues: 23, needs: ["oldreed"] },
    ],
  ],
  { age: 3500, trend: "fading", modules: "cjs", untyped: true },
);

export const MAINTAINER_PACKAGES: Spec[] = [...needingAttention, ...monorepo, ...finished, ...setAside];
