// The packages that a user or an organisation has access to.

import { isFields } from "../../model/loose.ts";
import { type AccountName, isPackageName, type PackageName } from "../../model/package/names.ts";
import { type Registries, registryOfScope } from "../../model/package/registries.ts";
import type { Urgency } from "../../runtime/flights.ts";
import { unexpectedReply } from "../reply.ts";
import type { Service } from "../service.ts";

// A token without access to organisations is refused. By then the request has been tried without it too.
const NO_LIST = [400, 401, 403, 404, 405, 501];

export interface AccountList {
  type: "user" | "org" | null;
  names: PackageName[];
}

/** `null` when the registry does not know the account, or keeps no such lists. */
export type FetchAccount = (name: AccountName, urgency: Urgency) => Promise<AccountList | null>;

export const readAccountList = (raw: unknown): PackageName[] | null =>
  isFields(raw) ? Object.keys(raw).filter(isPackageName) : null;

export const createAccounts =
  (registries: Registries, serviceOf: (registry: string) => Service): FetchAccount =>
  async (name, urgency) => {
    const registry = registryOfScope(registries, name);
    const service = serviceOf(registry);
    const get = (path: string): Promise<unknown> =>
      service.json({ url: `${registry}-/${path}`, registry, about: [`@${name}`] }, urgency, NO_LIST);
    const [asOrg, members] = await Promise.all([
      get(`org/${name}/package`),
      get(`org/${name}/user`).catch(() => undefined),
    ]);
    const raw = asOrg ?? (await get(`user/${name}/package`));
    if (raw === undefined) return null;
    const names = readAccountList(raw);
    if (!names) throw unexpectedReply(service.label);
    // The organisation routes answer for users too, and list a user as their own only member.
    const typeByMembers = isFields(members) ? (Object.hasOwn(members, name) ? "user" : "org") : null;
    return { type: asOrg === undefined ? "user" : typeByMembers, names };
  };
