import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import stringWidth from "string-width";
import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { spawnProgram } from "../support/program.ts";
import { onATerminal, startTerminal } from "./terminal.ts";

const VIEWS = ["pkg:fernwick", "@wren", "search router", "compare fernwick mossbank", "project"];
const ESC = "\x1b";

describe("colour", () => {
  it("is used on a terminal alone, and changes no text", async () => {
    const { pkgstats } = await startTerminal();
    const show = async (env: Record<string, string>) => (await pkgstats("pkg:fernwick", env)).stdout;
    const piped = await show({ COLUMNS: "80" });
    const coloured = await show(onATerminal(80));
    expect(piped).not.toContain(ESC);
    expect(coloured).toContain(`${ESC}[1mfernwick${ESC}[22m`);
    expect(stripVTControlCharacters(coloured)).toBe(piped);
    expect(await show({ ...onATerminal(80), NO_COLOR: "1" })).toBe(piped);
    expect(await show({ ...onATerminal(80), TERM: "dumb" })).toBe(piped);
    expect((await pkgstats("pkg:fernwick --json", onATerminal(80))).stdout).not.toContain(ESC);
  });
});

describe("width", () => {
  it("keeps every view within 40 columns, wide characters included", async () => {
    const { pkgstats, up, write } = await startTerminal();
    const name = `router-${"long-".repeat(12)}name`;
    up.add(
      aPackage(name)
        .description(`${"羊歯".repeat(30)} 🌿🌿 router`)
        .maintainer("wren")
        .daily(5),
    );
    write("package.json", { dependencies: { [name]: "*", mossbank: "*" } });
    for (const view of [...VIEWS, `pkg:${name}`]) {
      const { status, stdout } = await pkgstats(view, onATerminal(40));
      const lines = stripVTControlCharacters(stdout).split("\n");
      const over = lines.filter((line) => stringWidth(line) > 40 && !line.includes("https://"));
      expect({ view, status, over }).toEqual({ view, status: 0, over: [] });
    }
  });

  it("cuts nothing in a pipe", async () => {
    const { pkgstats } = await startTerminal();
    expect((await pkgstats("search router")).stdout).toContain("too long for a narrow terminal.");
    expect((await pkgstats("search router", { COLUMNS: "40" })).stdout).toMatch(/^ {2}A made-up router.*…$/m);
  });
});

it("lets no control character of a package's text through, in any view or in JSON", async () => {
  const { pkgstats, up, write } = await startTerminal();
  const text = `router ${ESC}[2J${ESC}]0;title\x07 \x9b31m \u202eend\r\b`;
  up.add(
    aPackage("fernwick")
      .description(text)
      .keywords(text)
      .manifest({ license: text })
      .deprecated(text)
      .advisory("*", { title: text })
      .maintainer("wren")
      .daily(5),
  );
  write("package.json", { name: text, dependencies: { fernwick: "*" } });
  for (const view of [...VIEWS, "project --json", "pkg:fernwick --json"]) {
    const { stdout, stderr } = await pkgstats(view);
    expect(stdout, view).toContain("fernwick");
    expect(stdout + stderr, view).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  }
  expect((await pkgstats(`${ESC}[2J`)).stderr).not.toContain(ESC);
});

it("ends quietly when the reader has gone", async () => {
  const { env } = await startTerminal();
  for (const args of [["pkg:fernwick"], ["--help"]]) {
    const { child, output, exited } = await spawnProgram(args, env);
    child.stdout.destroy();
    expect([await exited, output.stderr]).toEqual([0, ""]);
  }
});

it("shows slow work on stderr, and clears that before the answer", async () => {
  const { env, up } = await startTerminal();
  const { child, output, exited } = await spawnProgram(["pkg:fernwick", "--json"], {
    ...env,
    ...onATerminal(80),
  });
  const shown = once(child.stderr, "data");
  up.registry.override("/fernwick", () => shown.then(() => undefined));
  expect(await exited).toBe(0);
  expect(output.stderr).toContain("Reading fernwick");
  expect(output.stderr.endsWith(`\r${ESC}[K`)).toBe(true);
  expect(JSON.parse(output.stdout).name).toBe("fernwick");
});
