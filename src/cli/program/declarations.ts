// Every command, with its help. Its code, in commands/, loads only when it is run.
import { Option } from "commander";
import { ACCOUNT_SORTS } from "../../model/attention/order.ts";
import { REASON_KINDS } from "../../model/attention/reasons.ts";
import { BUCKET_SIZES } from "../../model/downloads/buckets.ts";
import { PRESETS } from "../../model/downloads/period.ts";
import { SEVERITIES } from "../../model/package/advisory.ts";
import { GATE_LEVELS } from "../../model/review/finding.ts";
import { AGE_DAYS, SEARCH_SORTS } from "../../model/search/options.ts";
import type { Call } from "./call.ts";
import { choice, count, pagingOptions, wholeNumber } from "./usage.ts";

export interface Declaration {
  name: string;
  /** As commander writes them: `<needed>`, `[optional]`, `<several...>`. */
  args?: string;
  summary: string;
  /** Said only in the command's own help. */
  more?: string;
  options?: Option[];
  examples?: string[];
  load?(): Promise<{ run(call: Call<never>): Promise<void> }>;
  commands?: Declaration[];
}

export const SERVE = "serve";
export const PACKAGE = "pkg:<name>";
export const ACCOUNT = "@<account>";

const option = (flags: string, help: string): Option => new Option(flags, help);

const dryRun = (): Option => option("--dry-run", "print the post; send and record nothing");

const reviewGate = (): Option =>
  choice("--fail-on <level>", "exit 1 on a breaking change, or on a risk too", GATE_LEVELS);

const LOOKING: Declaration[] = [
  {
    name: PACKAGE,
    args: "<name>",
    summary: "show a package",
    more: "Add @ and a version, tag or range for another version than the latest.",
    examples: ["pkg:fastify", "pkg:semver@6", "pkg:@types/node --json"],
    load: () => import("../commands/package.ts"),
  },
  {
    name: "api",
    args: "<spec> [symbol]",
    summary: "list a package's exports, or show one",
    options: [
      option("--entry <subpath>", "only this entry point"),
      option("--filter <text>", "only exports and members with this text in their name"),
    ],
    examples: ["api lru-cache", "api lru-cache@10 LRUCache.fetch", "api preact --entry hooks"],
    load: () => import("../commands/api.ts"),
  },
  {
    name: "readme",
    args: "<spec>",
    summary: "print a version's README",
    examples: ["readme fastify", "readme semver@6"],
    load: () => import("../commands/readme.ts"),
  },
  {
    name: "versions",
    args: "<spec>",
    summary: "list a package's versions, highest first",
    more: "Add @ and a range or tag to list only those. --json lists every one that matches.",
    options: [option("--all", "list them all, not only the highest 30 and the tagged ones")],
    examples: ["versions fastify", "versions semver@6 --all"],
    load: () => import("../commands/versions.ts"),
  },
  {
    name: "tree",
    args: "<spec>",
    summary: "show everything that npm would install with a package",
    options: [count("--depth <n>", "levels to draw; the totals cover them all", 100, 100)],
    examples: ["tree fastify", "tree express@4 --depth 1"],
    load: () => import("../commands/tree.ts"),
  },
  {
    name: ACCOUNT,
    args: "<account>",
    summary: "show which of an account's packages need attention",
    options: [
      choice("--sort <order>", "the order", ACCOUNT_SORTS).default("attention"),
      option("--filter <text>", "only packages with this text in their name or description"),
      choice("--reason <kind>", "only packages with this reason", REASON_KINDS),
      ...pagingOptions(50, 1000),
    ],
    examples: ["@fastify", "@fastify --reason advisory", "@fastify --sort growth --size 10"],
    load: () => import("../commands/account.ts"),
  },
  {
    name: "search",
    args: "<text...>",
    summary: "find packages",
    options: [
      choice("--sort <order>", "the order", SEARCH_SORTS).default("relevance"),
      option("--keyword <word>", "only packages with this keyword"),
      option("--license <id>", "only packages under this licence, such as MIT"),
      option("--types", "only packages known to have types"),
      choice("--age <time>", "only packages published within this time", Object.keys(AGE_DAYS)),
      ...pagingOptions(20, 250),
    ],
    examples: ["search markdown parser", "search logger --sort downloads --age year"],
    load: () => import("../commands/search.ts"),
  },
  {
    name: "size",
    args: "<spec>",
    summary: "show a package's bundle and install size",
    options: [
      option("--entry <subpath>", "another entry point, such as ./server"),
      option("--exports <a,b>", "only these exports"),
    ],
    examples: ["size preact", "size preact --entry ./hooks", "size d3-array@3 --exports max,min"],
    load: () => import("../commands/size.ts"),
  },
  {
    name: "check",
    args: "<spec>",
    summary: "read a package's capabilities, packaging and provenance",
    examples: ["check fastify", "check semver@6 --json"],
    load: () => import("../commands/check.ts"),
  },
  {
    name: "alternatives",
    args: "<name>",
    summary: "list packages that do the same job",
    examples: ["alternatives moment"],
    load: () => import("../commands/alternatives.ts"),
  },
  {
    name: "compare",
    args: "<name...>",
    summary: "compare up to ten packages",
    more: "Write a+b to sum the names of a renamed package, or name@version for the facts of one version.",
    options: [
      choice("--range <length>", "how far back to look; 1y unless told", Object.keys(PRESETS)),
      option("--from <day>", "the first day, YYYY-MM-DD"),
      option("--to <day>", "the last day"),
      choice("--by <bucket>", "the size of a bucket", BUCKET_SIZES),
      option("--no-sizes", "skip measuring bundle and install sizes"),
    ],
    examples: ["compare fastify express hono", "compare jade+pug ejs --range 5y"],
    load: () => import("../commands/compare.ts"),
  },
  {
    name: "diff",
    args: "<name> <from> [to]",
    summary: "review a version change: what breaks, and what is risky",
    more: "Each version may be a tag or a range. The second is by default the latest.",
    options: [option("--patch", "print the unified diff instead"), reviewGate()],
    examples: ["diff fastify 4 5", "diff semver 7.5.0 --patch", "diff lru-cache 10 --fail-on risk"],
    load: () => import("../commands/diff.ts"),
  },
  {
    name: "upgrade",
    args: "[name] [path]",
    summary: "find the lines of this project that an upgrade breaks",
    more: "Add @ and a version for another than the latest. With no name, it sorts every outdated dependency. It changes no file.",
    options: [reviewGate()],
    examples: ["upgrade", "upgrade fastify@5", "upgrade lru-cache ../app --fail-on breaking"],
    load: () => import("../commands/upgrade.ts"),
  },
  {
    name: "project",
    args: "[path]",
    summary: "judge a project's dependencies",
    more: "The path is a folder, a package.json, or a lock file of npm, pnpm, Yarn or Bun; by default, this folder.",
    options: [
      choice(
        "--fail-on <severity>",
        "exit 1 on an advisory this bad, a licence that is not allowed, or anything that could not be checked; breaking and risk judge the change, with --since",
        [...SEVERITIES, ...GATE_LEVELS],
      ),
      option("--since <ref>", "review what the lock file added or moved since this git commit, as Markdown"),
      option("--skip-private", "let --fail-on pass over private packages, which are never looked up"),
      choice("--omit <kind>", "leave out what only development needs", ["dev"]),
      choice("--format <format>", "markdown is for a pull request, and sarif for code scanning", [
        "text",
        "markdown",
        "sarif",
      ]),
      option("--all", "also list install scripts, duplicates and rows with nothing wrong"),
      option("--save <name>", "keep the project under this name, and judge it again daily"),
    ],
    examples: ["project", "project ../app --fail-on high", "project --since origin/main"],
    load: () => import("../commands/project.ts"),
  },
  {
    name: "why",
    args: "<name> [path]",
    summary: "show how a package gets into a project",
    more: "Add @ and a range for only some of its versions.",
    examples: ["why minimist", "why semver@6 ../app"],
    load: () => import("../commands/why.ts"),
  },
  {
    name: "projects",
    args: "[name]",
    summary: "list the saved projects, or show one",
    options: [
      option("--all", "also list install scripts, duplicates and rows with nothing wrong"),
      option("--delete", "delete the project"),
    ],
    examples: ["projects", "projects shop", "projects shop --delete"],
    load: () => import("../commands/projects.ts"),
  },
  {
    name: "usage",
    args: "<name>",
    summary: "show which saved projects install a package",
    more: "Add @ and a range for only some of its versions.",
    examples: ["usage lodash", "usage lodash@4.17.20"],
    load: () => import("../commands/usage.ts"),
  },
];

const RUNNING: Declaration[] = [
  {
    name: SERVE,
    summary: "run the site (the default)",
    more: "It stays in the foreground until Ctrl-C or SIGTERM. Choose its address with --host and --port.",
    options: [option("--open", "open it in a browser")],
    examples: ["--open", "serve --host 0.0.0.0 --port 8080"],
    load: () => import("../commands/serve.ts"),
  },
  {
    name: "mcp",
    summary: "serve coding agents over MCP, on standard input and output",
    more: "Its tools only read. A running site has them at /mcp too, but for those that read a local project.",
    load: () => import("../commands/mcp.ts"),
  },
  {
    name: "watch",
    summary: "add to, remove from or list the watchlist",
    examples: ["watch add @fastify semver", "watch list"],
    commands: [
      {
        name: "add",
        args: "<name|@account...>",
        summary: "watch packages or accounts",
        load: () => import("../commands/watch-add.ts"),
      },
      {
        name: "remove",
        args: "<name|@account...>",
        summary: "stop watching them",
        load: () => import("../commands/watch-remove.ts"),
      },
      {
        name: "mine",
        args: "<name@version>",
        summary: "mark an unexpected release as yours",
        load: () => import("../commands/watch-mine.ts"),
      },
      { name: "list", summary: "show what is watched", load: () => import("../commands/watch-list.ts") },
    ],
  },
  {
    name: "sync",
    summary: "refresh what is watched, once",
    options: [
      option("--due", "leave out what was refreshed in the last day").conflicts("all"),
      option("--all", "instead, index every package of a private registry"),
    ],
    examples: ["sync", "sync --all"],
    load: () => import("../commands/sync.ts"),
  },
  {
    name: "bot",
    summary: "post a package or a digest, or list what was posted",
    more: "Its destinations are the --bot-… settings.",
    examples: ["bot popular --dry-run", "bot digest @fastify", "bot log"],
    commands: [
      ...["popular", "newest", "random"].map((kind) => ({
        name: kind,
        summary: `post a package from the ${kind} list`,
        options: [dryRun()],
        load: () => import("../commands/bot-post.ts"),
      })),
      {
        name: "digest",
        args: "[@account]",
        summary: "send the week's changes, of an account and of the saved projects, to the webhook",
        options: [dryRun()],
        load: () => import("../commands/bot-digest.ts"),
      },
      {
        name: "log",
        summary: "list what went out, newest first",
        options: [count("--size <n>", "entries to show", 50, 10_000)],
        load: () => import("../commands/bot-log.ts"),
      },
    ],
  },
  {
    name: "settings",
    summary: "list the settings, which every command takes as flags",
    load: () => import("../commands/settings.ts"),
  },
];

const STORING: Declaration[] = [
  {
    name: "import",
    args: "<source>",
    summary: "add a catalogue of packages to the search index",
    more: "npm:download-counts is the whole registry with monthly downloads, as one package of about 30 MB. A file may be TSV, CSV, JSON Lines, or a JSON object of name to monthly downloads, gzipped or not.",
    options: [
      wholeNumber(
        "--min-downloads <n>",
        "of npm:download-counts, the names with this many a month or more; 1000 unless told",
      ),
    ],
    examples: ["import npm:download-counts", "import catalogue.tsv.gz"],
    load: () => import("../commands/import.ts"),
  },
  {
    name: "import-logs",
    args: "<file...>",
    summary: "count the downloads in a registry's access logs",
    more: "It reads Verdaccio's JSON logs and nginx's combined format, gzipped or not. No line counts twice.",
    examples: ["import-logs access.log access.log.1.gz"],
    load: () => import("../commands/import-logs.ts"),
  },
  {
    name: "backup",
    args: "<file>",
    summary: "copy the store to a file, even while serving",
    options: [option("--force", "replace the file if it exists")],
    examples: ["backup pkgstats.backup"],
    load: () => import("../commands/backup.ts"),
  },
  {
    name: "restore",
    args: "<file>",
    summary: "load a backup into SQLite or PostgreSQL",
    options: [option("--force", "replace what the store holds")],
    examples: ["restore pkgstats.backup --database postgres://localhost/pkgstats"],
    load: () => import("../commands/restore.ts"),
  },
];

export const GROUPS: Record<string, Declaration[]> = {
  "Look things up:": LOOKING,
  "Run it:": RUNNING,
  "Manage the store:": STORING,
};

export const EXAMPLES = ["--open", "pkg:fastify", "search markdown parser", "project --fail-on high"];
