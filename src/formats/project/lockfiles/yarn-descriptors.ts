// Both generations of Yarn key an entry by the requests that it answers: `left-pad@^1.0.0, left-pad@^1.2.0`.
import { parseDependency } from "../../../model/package/dependency.ts";
import { splitSpec } from "../../../model/package/names.ts";
import { satisfies } from "../../../model/package/versions.ts";
import { unpatched } from "../forced-versions.ts";
import type { LockGraph } from "./lock.ts";

export class Descriptors {
  /** By name, then by spec. */
  private readonly ids = new Map<string, Map<string, string>>();
  private readonly graph: LockGraph;

  constructor(graph: LockGraph) {
    this.graph = graph;
  }

  set(name: string, spec: string, id: string): void {
    this.graph.spend(1);
    const specs = this.ids.get(name) ?? new Map<string, string>();
    this.ids.set(name, specs.set(unpatched(spec).split("::", 1)[0] as string, id));
  }

  exactly(name: string, spec: string): string | undefined {
    const specs = this.ids.get(name);
    // Yarn 1 sometimes keys an alias by the name of its target.
    const [target, range] = spec.startsWith("npm:") ? splitSpec(spec.slice(4)) : [name, null];
    const targets = this.ids.get(target);
    return (
      specs?.get(unpatched(spec)) ??
      specs?.get(`npm:${spec}`) ??
      targets?.get(spec) ??
      targets?.get(range ?? spec)
    );
  }

  /** A resolution or a catalog replaces the request in the key, so then only the name is left to go by. */
  candidates(name: string, spec: string): string[] {
    const exact = this.exactly(name, spec);
    if (exact) return [exact];
    const all = [...new Set(this.ids.get(name)?.values())];
    this.graph.spend(all.length);
    return all;
  }

  /** The one that best answers a manifest's entry. */
  best(name: string, spec: string): string | undefined {
    const all = this.candidates(name, spec);
    const { range } = parseDependency(name, unpatched(spec));
    const fits = (id: string): boolean => satisfies(this.graph.packages.get(id)?.version ?? "", range ?? "");
    return all.find(fits) ?? all[0];
  }
}
