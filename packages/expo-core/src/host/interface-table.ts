// Which internal module answers for each interface.
import { checkList } from "../checks.ts";
import type { InterfaceToken, InternalModule } from "./modules.ts";

export interface ModuleRegistryDelegate {
  /** Asked when several modules implement one interface. They come in the order of registration. */
  pickInternalModuleImplementingInterface(
    token: InterfaceToken,
    candidates: InternalModule[],
  ): InternalModule;
}

export class InterfaceTable {
  readonly #candidates = new Map<InterfaceToken, Set<InternalModule>>();
  /** Filled on demand, since a delegate can only be set after the first registrations. */
  readonly #picked = new Map<InterfaceToken, InternalModule>();
  #delegate: ModuleRegistryDelegate | null = null;

  setDelegate(delegate: ModuleRegistryDelegate | null): void {
    if (delegate !== null && typeof delegate?.pickInternalModuleImplementingInterface !== "function") {
      throw new TypeError('"delegate" needs the method pickInternalModuleImplementingInterface.');
    }
    this.#delegate = delegate;
    this.#picked.clear();
  }

  add(module: InternalModule): void {
    const what = `getExportedInterfaces() of ${module?.constructor?.name}`;
    const tokens = checkList(what, module?.getExportedInterfaces?.());
    if (!tokens.every((token) => typeof token?.name === "string")) {
      throw new TypeError(`${what} must give tokens made by defineInterface.`);
    }
    for (const token of tokens) {
      const candidates = this.#candidates.get(token) ?? new Set();
      candidates.delete(module);
      this.#candidates.set(token, candidates.add(module));
      this.#picked.delete(token);
    }
  }

  get(token: InterfaceToken): InternalModule | null {
    const candidates = this.#candidates.get(token);
    if (!candidates) return null;
    const module = this.#picked.get(token) ?? this.#pick(token, [...candidates]);
    this.#picked.set(token, module);
    return module;
  }

  remove(token: InterfaceToken): InternalModule | null {
    const module = this.get(token);
    this.#candidates.delete(token);
    this.#picked.delete(token);
    return module;
  }

  all(): InternalModule[] {
    return [...new Set([...this.#candidates.keys()].flatMap((token) => this.get(token) ?? []))];
  }

  #pick(token: InterfaceToken, candidates: InternalModule[]): InternalModule {
    const delegate = candidates.length > 1 ? this.#delegate : null;
    const module = delegate
      ? delegate.pickInternalModuleImplementingInterface(token, [...candidates])
      : candidates.at(-1);
    if (module && candidates.includes(module)) return module;
    throw new Error(`The delegate must pick one of the candidates for the interface ${token.name}.`);
  }
}
