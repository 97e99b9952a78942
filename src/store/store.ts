// Opens the store, in either database, at this release's format.

import { type Database, StoreError } from "./database.ts";
import { createDocuments, type Documents } from "./documents/documents.ts";
import { migrate } from "./migrate.ts";
import { type Claims, createClaims } from "./records/claims.ts";
import { createLoggedDownloads, type LoggedDownloads } from "./records/logged-downloads.ts";
import { createSnapshots, type Snapshots } from "./records/snapshots.ts";
import { createState, type State } from "./records/state.ts";
import { createWatchlist, type Watchlist } from "./records/watchlist.ts";
import { createLists, type Lists } from "./search-index/lists.ts";
import { createPackages, type Packages } from "./search-index/packages.ts";
import { createSearchIndex, type SearchIndex } from "./search-index/search.ts";

export interface Store {
  /** For parts of the store that few commands need, such as backups, and that load apart. */
  db: Database;
  documents: Documents;
  packages: Packages;
  search: SearchIndex;
  lists: Lists;
  snapshots: Snapshots;
  watchlist: Watchlist;
  logged: LoggedDownloads;
  claims: Claims;
  state: State;
}

export const isPostgres = (address: string): boolean => /^postgres(ql)?:\/\//.test(address);

async function openDatabase(address: string): Promise<Database> {
  const db = isPostgres(address)
    ? await (await import("./postgres/open.ts")).openPostgres(address)
    : await (await import("./sqlite/open.ts")).openSqlite(address);
  try {
    await migrate(db);
    return db;
  } catch (error) {
    await db.close();
    throw error;
  }
}

/** `address` is a file path or a postgres:// address. */
export async function openStore(address: string): Promise<Store> {
  const db = await openDatabase(address).catch((error: unknown) => {
    if (!(error instanceof StoreError) || isPostgres(address)) throw error;
    throw new StoreError(`${address}: ${error.message}`, { cause: error });
  });
  return {
    db,
    documents: createDocuments(db),
    packages: createPackages(db),
    search: createSearchIndex(db),
    lists: createLists(db),
    snapshots: createSnapshots(db),
    watchlist: createWatchlist(db),
    logged: createLoggedDownloads(db),
    claims: createClaims(db),
    state: createState(db),
  };
}
