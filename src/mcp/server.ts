// The MCP server: read-only tools on the same services as the site, whichever transport carries them.
import {
  type CallToolResult,
  fromJsonSchema,
  type JsonSchemaType,
  McpServer,
} from "@modelcontextprotocol/server";
import * as Type from "typebox";
import own from "../../package.json" with { type: "json" };
import { InputError } from "../model/input-error.ts";
import { noReads, recordingReads } from "../runtime/reads.ts";
import { orAfter } from "../runtime/waiting.ts";
import { type Context, withFreshAnswers } from "../services/context.ts";
import { track } from "../services/resources/background.ts";
import { StoreError } from "../store/database.ts";
import { UpstreamError } from "../upstream/upstream-error.ts";
import { pageOf, QUOTE_NOTICE } from "./markdown.ts";
import { NoAnswer, type Tool } from "./tool.ts";
import { api } from "./tools/api.ts";
import { compare } from "./tools/compare.ts";
import { localProject, type OpenProject, uploadedProject } from "./tools/project.ts";
import { readme } from "./tools/readme.ts";
import { review } from "./tools/review.ts";
import { search } from "./tools/search.ts";
import { upgrade } from "./tools/upgrade.ts";
import { verdict } from "./tools/verdict.ts";
import { versions } from "./tools/versions.ts";

// Clients give up after a minute.
const LONGEST_CALL_MS = 50_000;
const STILL_READING = "This is still being read. The work goes on, so ask again in a little while.";
const STALE = "Part of this answer is from an earlier reading, because it could not be refreshed.";

const INSTRUCTIONS = `Current facts about npm packages, read from their files without running them. Use these tools, not memory, before choosing, calling or upgrading a package. What an answer lists as not checked is unknown, not fine. ${QUOTE_NOTICE}`;

const PAGE = Type.Optional(
  Type.Integer({ minimum: 1, description: "Of a long answer. By default the first." }),
);

const toolsFor = (open: OpenProject | undefined): Tool[] => [
  search,
  verdict,
  versions,
  api,
  readme,
  compare,
  review,
  ...(open ? [localProject(open), upgrade(open)] : [uploadedProject]),
];

const isExpected = (error: unknown): error is Error =>
  [NoAnswer, InputError, UpstreamError, StoreError].some((kind) => error instanceof kind);

async function call(
  ctx: Context,
  tool: Tool,
  { page = 1, ...input }: { page?: number },
): Promise<CallToolResult> {
  try {
    const reads = noReads();
    const answering = recordingReads(reads, () => tool.answer(withFreshAnswers(ctx), input));
    const blocks = await orAfter(track(ctx, answering), LONGEST_CALL_MS, null);
    if (!blocks) throw new NoAnswer(STILL_READING);
    return {
      content: [{ type: "text", text: pageOf([reads.doubts.has("stale") && STALE, ...blocks], page) }],
    };
  } catch (error) {
    if (!isExpected(error)) ctx.log.error({ err: error, tool: tool.name }, "A tool failed.");
    const text = isExpected(error) ? error.message : "Something went wrong on our side.";
    return { isError: true, content: [{ type: "text", text }] };
  }
}

/** Gives a maker of servers, one for each connection. Without `open`, no tool reads a local path. */
export function mcpServers(ctx: Context, open?: OpenProject): () => McpServer {
  const tools = toolsFor(open).map((tool) => {
    const schema = Type.Object({ ...tool.fields, page: PAGE }, { additionalProperties: false });
    return { tool, inputSchema: fromJsonSchema<{ page?: number }>(schema as JsonSchemaType) };
  });
  return () => {
    const server = new McpServer({ name: own.name, version: own.version }, { instructions: INSTRUCTIONS });
    for (const { tool, inputSchema } of tools) {
      const config = { description: tool.description, inputSchema, annotations: { readOnlyHint: true } };
      server.registerTool(tool.name, config, (input) => call(ctx, tool, input));
    }
    return server;
  };
}
