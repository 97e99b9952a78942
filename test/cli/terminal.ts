// The built program as someone at a shell meets it, on made-up packages.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { aPackage } from "../builders/package.ts";
import { startPrograms } from "../jobs/programs.ts";
import { aStoreFile } from "../support/database.ts";
import { runProgram } from "../support/program.ts";

const packages = () => [
  aPackage("fernwick")
    .description("A made-up router, with a description that is too long for a narrow terminal.")
    .manifest({ license: "MIT", repository: "https://git.example.test/fernwick" })
    .version("1.0.0")
    .version("2.0.0", { dependencies: { mossbank: "^1.0.0" } })
    .maintainer("wren")
    .daily(3000),
  aPackage("mossbank").description("A made-up router plugin.").deprecated("Use reedling.").daily(200),
  aPackage("reedling")
    .description("Made-up reeds.")
    .advisory("<2", { severity: "moderate" })
    .maintainer("wren")
    .daily(10),
];

/** Makes both streams pass for a terminal of this width. */
export const onATerminal = (columns: number) => ({
  NODE_OPTIONS: `--import "data:text/javascript,for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: ${columns} })"`,
});

export async function startTerminal(database = aStoreFile(), networks = []) {
  const programs = await startPrograms(database, networks);
  programs.up.add(packages());
  return {
    ...programs,
    /** The command line is split at spaces. */
    pkgstats: (line: string, env: Record<string, string> = {}) =>
      runProgram(line.split(" "), { ...programs.env, ...env }),
    /** Writes a file in the folder that the program runs in. */
    write: (name: string, content: string | object) =>
      writeFileSync(
        join(programs.env.HOME, name),
        typeof content === "string" ? content : JSON.stringify(content),
      ),
  };
}
