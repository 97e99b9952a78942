#!/usr/bin/env node
import { Command, Option } from "commander";
import { DEFINITIONS, type Definition, flagOf, SETTING_KEYS } from "../config/definitions.ts";
import { SettingError } from "../config/sources.ts";

const program = new Command("pkgstats");
for (const key of SETTING_KEYS) {
  const { toggle }: Definition = DEFINITIONS[key];
  program.addOption(new Option(flagOf(key) + (toggle ? "" : " <value>")));
}
program
  .command("serve", { isDefault: true })
  .option("--open")
  .action(async (options) => {
    const { run } = await import("./commands/serve.ts");
    await run({ args: [], options, sources: { flags: program.opts(), env: process.env, cwd: process.cwd() } });
  });
await program.parseAsync().catch((error) => {
  console.error(error.message);
  process.exit(error instanceof SettingError ? 2 : 1);
});
process.exit();
