import type { FastifyRequest } from "fastify";

export const THEMES = ["auto", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

export const themeOf = ({ headers }: FastifyRequest): Theme =>
  (headers.cookie && (/(?:^|; )theme=(light|dark)\b/.exec(headers.cookie)?.[1] as Theme | undefined)) ||
  "auto";
