declare module "@npmcli/agent" {
  import type { Agent } from "node:http";
  export function getAgent(url: string, options: Record<string, unknown>): Agent;
}
