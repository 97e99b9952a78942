// Programs that only a few tests need. `node scripts/install.mjs .ci/tools` installs them.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describeNeeding } from "./machine.ts";

export const toolPath = (path: string): string =>
  fileURLToPath(new URL(`../../.ci/tools/node_modules/${path}`, import.meta.url));

export const describeWithTools = (title: string, body: () => void): void =>
  describeNeeding(".ci/tools", existsSync(toolPath("pnpm10")), title, body);
