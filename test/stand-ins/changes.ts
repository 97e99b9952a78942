// The replication feed. It lists updates, not only new packages, and each package once, at its last change.
import { errorReply, type RecordedRequest, type Reply } from "./reply.ts";
import { StandIn } from "./stand-in.ts";

const DEFAULT_LIMIT = 1000;
const MAX_LIMIT = 10_000;

interface Change {
  seq: number;
  id: string;
  changes: { rev: string }[];
  deleted?: true;
}

export class ChangesStandIn extends StandIn {
  /** No limit is published; this one is a guess. */
  protected readonly realRate = { requests: 10, perMs: 1000 };
  #changes = new Map<string, Change>();
  #seq = 0;

  get seq(): number {
    return this.#seq;
  }

  /** Adding a package does this. Call it for an id with no packument, such as `_design/app`. */
  announce(id: string, { revision = 1, deleted = false } = {}): void {
    const seq = ++this.#seq;
    const rev = `${revision}-${seq.toString(16).padStart(32, "0")}`;
    this.#changes.delete(id);
    this.#changes.set(id, { seq, id, changes: [{ rev }], ...(deleted && { deleted }) });
  }

  protected answer({ path, query }: RecordedRequest): Reply {
    if (/^\/registry\/?$/.test(path))
      return { json: { doc_count: this.#changes.size, update_seq: this.#seq } };
    if (path !== "/registry/_changes") return errorReply(404, "Not found");
    const since = Number(query.get("since") ?? 0);
    const limit = Number(query.get("limit") ?? DEFAULT_LIMIT);
    const valid = Number.isInteger(since) && limit >= 1 && limit <= MAX_LIMIT;
    if (!valid || query.has("include_docs") || query.has("feed")) return errorReply(400, "Bad request");

    const all = [...this.#changes.values()];
    const ordered = query.get("descending") === "true" ? all.reverse() : all.filter(({ seq }) => seq > since);
    const results = ordered.slice(0, limit);
    return { json: { results, last_seq: results.at(-1)?.seq ?? this.#seq } };
  }
}
