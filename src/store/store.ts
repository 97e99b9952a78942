// Opens the store, in either database, at this release's format.

import type { OriginSettings } from "../model/package/origin.ts";
import { type Database, StoreError } from "./database.ts";
import { createDocuments, type Documents } from "./documents/documents.ts";
import { createTarballs, type Tarballs } from "./documents/tarballs.ts";
import { migrate } from "./migrate.ts";
import { createOrigins } from "./origins.ts";
import { type Alerts, createAlerts } from "./records/alerts.ts";
import { type Claims, createClaims } from "./records/claims.ts";
import { createLoggedDownloads, type LoggedDownloads } from "./records/logged-downloads.ts";
import { createSessions, type Sessions } from "./records/sessions.ts";
import { createSnapshots, type Snapshots } from "./records/snapshots.ts";
import { createSnoozes, type Snoozes } from "./records/snoozes.ts";
import { createState, type State } from "./records/state.ts";
import { createWatchlist, type Watchlist } from "./records/watchlist.ts";
import { createLists, type Lists } from "./search-index/lists.ts";
import { createPackages, type Packages } from "./search-index/packages.ts";
import { createSearchIndex, type SearchIndex } from "./search-index/search.ts";
import { trackSubjects } from "./subjects.ts";

export interface Store {
  /** For parts of the store that few commands need, such as backups, and that load apart. */
  db: Database;
  documents: Documents;
  tarballs: Tarballs;
  packages: Packages;
  search: SearchIndex;
  lists: Lists;
  snapshots: Snapshots;
  watchlist: Watchlist;
  snoozes: Snoozes;
  alerts: Alerts;
  logged: LoggedDownloads;
  claims: Claims;
  sessions: Sessions;
  state: State;
}

export const isPostgres = (address: string): boolean => /^postgres(ql)?:\/\//.test(address);

async function openDatabase(address: string, settings: OriginSettings | null): Promise<Database> {
  const connection = isPostgres(address)
    ? await (await import("./postgres/open.ts")).openPostgres(address)
    : await (await import("./sqlite/open.ts")).openSqlite(address);
  try {
    const origins = createOrigins(connection, settings);
    await migrate(connection, origins);
    await origins.concealed();
    return trackSubjects(connection, origins);
  } catch (error) {
    await connection.close();
    throw error;
  }
}

/** `address` is a file path or a postgres:// address. */
export async function openStore(address: string, settings: OriginSettings | null = null): Promise<Store> {
  const db = await openDatabase(address, settings).catch((error: unknown) => {
    if (!(error instanceof StoreError) || isPostgres(address)) throw error;
    throw new StoreError(`${address}: ${error.message}`, { cause: error });
  });
  const documents = createDocuments(db);
  return {
    db,
    documents,
    tarballs: createTarballs(db, documents),
    packages: createPackages(db),
    search: createSearchIndex(db),
    lists: createLists(db),
    snapshots: createSnapshots(db),
    watchlist: createWatchlist(db),
    snoozes: createSnoozes(db),
    alerts: createAlerts(db),
    logged: createLoggedDownloads(db),
    claims: createClaims(db),
    sessions: createSessions(db),
    state: createState(db),
  };
}
