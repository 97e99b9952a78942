// MCP over HTTP. Each request is answered by itself, so any replica can take it.
import { createMcpHandler } from "@modelcontextprotocol/server";
import type { Context } from "../services/context.ts";
import { mcpServers } from "./server.ts";

/** Nothing is ever pushed, so no reply stays open. */
export const mcpOverHttp = (
  ctx: Context,
  maxRequestBodySize: number,
): ((request: Request) => Promise<Response>) =>
  createMcpHandler(mcpServers(ctx), { maxRequestBodySize, maxSubscriptions: 0 }).fetch;
