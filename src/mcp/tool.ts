// What a tool declares. Each is a file in `tools/`, and a line in `server.ts`.
import type { Static, TObject, TProperties } from "typebox";
import * as Type from "typebox";
import { causeOf, type Found, type Lookup } from "../model/lookup.ts";
import { type PackageSpec, parseSpec } from "../model/package/names.ts";
import type { Context } from "../services/context.ts";
import type { Block } from "./markdown.ts";

export interface Tool<Fields extends TProperties = TProperties> {
  name: string;
  description: string;
  /** Beside `page`, which every tool takes. */
  fields: Fields;
  answer(ctx: Context, input: Static<TObject<Fields>>): Promise<Block[]>;
}

export const defineTool = <Fields extends TProperties>(tool: Tool<Fields>): Tool => tool as unknown as Tool;

/** There is no answer. The message tells the agent why. */
export class NoAnswer extends Error {}

export function need<T>(lookup: Lookup<T>): Found<T> {
  if (lookup.status === "found") return lookup;
  throw new NoAnswer(causeOf(lookup));
}

export const text = (description: string): Type.TString =>
  Type.String({ description, minLength: 1, maxLength: 400 });

export const specField = text(
  "A package name, with `@` and a version, tag or range if wanted: `fastify@5.2.0`.",
);

export const specOf = (typed: string): PackageSpec => parseSpec(typed.trim().replace(/^pkg:/i, ""));
