import type { Static } from "typebox";
import * as Type from "typebox";
import type { FileView, Readme } from "../package/contents.ts";
import { Count, orNull, Text } from "./schemas.ts";

export const Refusal = orNull(Text, "Why it cannot be shown, such as a limit.");

export const DocumentAnswer = Type.Object({
  html: orNull(Text, "Sanitised. `null` when there is none."),
  headings: Type.Array(Type.Object({ id: Text, text: Text, level: Count })),
  refused: Refusal,
});

export type DocumentAnswer = Static<typeof DocumentAnswer>;

export const refusalOf = (view: { status: string; reason?: string } | null): string | null =>
  view?.reason ?? null;

export const toDocumentAnswer = (view: FileView | Readme | null): DocumentAnswer =>
  view?.status === "rendered"
    ? { html: view.html, headings: view.headings, refused: null }
    : { html: null, headings: [], refused: refusalOf(view) };
