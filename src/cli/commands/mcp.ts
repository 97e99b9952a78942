// pkgstats mcp: the MCP server on standard input and output, until its client closes them.
import { once } from "node:events";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { loadSettings } from "../../config/settings.ts";
import { mcpServers } from "../../mcp/server.ts";
import type { OpenProject } from "../../mcp/tools/project.ts";
import { type Log, SILENT_LOG } from "../../runtime/observer.ts";
import { openContext } from "../../services/wiring.ts";
import { printWarning } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { workOnProject } from "../program/project-work.ts";
import { stopSignal } from "../program/signals.ts";

export async function run(call: Call): Promise<void> {
  // Standard output carries the protocol alone.
  const note: Log["warn"] = (_fields, message) => printWarning(message);
  const ctx = await openContext(await loadSettings(call.sources), {
    log: { ...SILENT_LOG, warn: note, error: note },
  });
  const open: OpenProject = (path, task) =>
    workOnProject(call, path, "Reading the project", (own, { project, location: { root } }) =>
      task(own, { root, project }),
    );
  const server = serveStdio(mcpServers(ctx, open));
  await Promise.race([stopSignal(), once(process.stdin, "end")]);
  await server.close();
  await ctx.close();
}
