// Tells what a message to the webhook may name.
import type { PackageName } from "../../model/package/names.ts";
import type { Context } from "../context.ts";
import { isPublic, namesPrivateScope } from "./public.ts";

const NAME_LIKE = /(?:@[\w.~-]+\/)?[\w.~-]*\w/g;

/** Both reject with `UpstreamError` when the registry cannot be asked. Each name is asked about once. */
export interface Redactor {
  isPublic(name: PackageName): Promise<boolean>;
  /** A public package's reason can name a private dependency. */
  namesOnlyPublic(text: string): Promise<boolean>;
}

export function createRedactor(ctx: Context): Redactor {
  const answers = new Map<PackageName, Promise<boolean>>();
  function check(name: PackageName): Promise<boolean> {
    const answer = answers.get(name) ?? isPublic(ctx, name);
    answers.set(name, answer);
    return answer;
  }
  return {
    isPublic: check,
    async namesOnlyPublic(text) {
      if (namesPrivateScope(ctx, text)) return false;
      const known = await ctx.store.packages.entries((text.match(NAME_LIKE) ?? []) as PackageName[]);
      for (const { name } of known.values()) if (!(await check(name))) return false;
      return true;
    },
  };
}
