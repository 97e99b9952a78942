// What every route is given.
import type { Context } from "../services/context.ts";
import type { Views } from "../services/resources/views.ts";
import type { Assets } from "./assets.ts";
import type { Responder } from "./http/reply/respond.ts";

export interface Site {
  ctx: Context;
  assets: Assets;
  views: Views;
  respond: Responder;
  /** A path as a full address, for feeds, tags and embeds. */
  absolute(path: string): string;
}
