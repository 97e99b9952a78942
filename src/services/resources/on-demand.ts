// Costly parts that are worked out only for someone who asked, and otherwise shown only if they are stored.
import type { Lookup } from "../../model/lookup.ts";
import { noteDoubt } from "../../runtime/reads.ts";

/** For a crawler. A reply that lacks the part is not cached, since a visitor must not be given it. */
export async function ifStored<T>(stored: Promise<Lookup<T> | null>): Promise<Lookup<T>> {
  const lookup = await stored;
  if (lookup) return lookup;
  noteDoubt("pending");
  return { status: "off", cause: "Nobody has asked for this yet." };
}
