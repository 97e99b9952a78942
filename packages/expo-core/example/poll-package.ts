// The host's modules: an internal ballot box, an exported poll, and a view that draws a bar into the DOM.
import {
  BasePackage,
  defineInterface,
  EventService,
  ExportedModule,
  type InterfaceToken,
  type InternalModule,
  type ModuleRegistry,
  ViewManager,
} from "../src/index.ts";

export type Tally = Record<string, number>;

interface BallotBox {
  add(choice: string): Tally;
}
const BallotBox = defineInterface<BallotBox>("BallotBox");

/** Internal: the application cannot reach it, so every vote goes through the poll's check. */
class MemoryBallotBox implements InternalModule, BallotBox {
  readonly #tally: Tally = {};

  getExportedInterfaces(): InterfaceToken[] {
    return [BallotBox];
  }

  add(choice: string): Tally {
    this.#tally[choice] = (this.#tally[choice] ?? 0) + 1;
    return this.#tally;
  }
}

export class Poll extends ExportedModule {
  static override exportedMethods = { vote: 1 };
  #registry: ModuleRegistry | undefined;

  getName(): string {
    return "Poll";
  }

  override getConstants(): { choices: string[] } {
    return { choices: ["Tabs", "Spaces", "Whatever the formatter says"] };
  }

  override setModuleRegistry(registry: ModuleRegistry): void {
    this.#registry = registry;
  }

  override supportedEvents(): string[] {
    return ["tallied"];
  }

  vote(choice: string): void {
    if (!this.getConstants().choices.includes(choice)) throw new RangeError(`"${choice}" is not a choice.`);
    const tally = this.#registry?.getModule(BallotBox)?.add(choice);
    this.#registry?.getModule(EventService)?.emit("tallied", tally);
  }
}

export interface BarProps {
  label: string;
  /** From 0 to 1. */
  share: number;
  onPress(): void;
}

class BarManager extends ViewManager<HTMLButtonElement> {
  #events: EventService | null = null;

  constructor() {
    super();
    this.defineProp("label", (bar, label: string) => bar.replaceChildren(label));
    this.defineProp("share", (bar, share: number) => bar.style.setProperty("--share", `${share * 100}%`));
  }

  getName(): string {
    return "Bar";
  }

  override setModuleRegistry(registry: ModuleRegistry): void {
    this.#events = registry.getModule(EventService);
  }

  override getExportedEventNames(): string[] {
    return ["onPress"];
  }

  createViewInstance(root: HTMLElement): HTMLButtonElement {
    const bar = root.appendChild(document.createElement("button"));
    bar.addEventListener("click", () => this.#events?.emit(bar, "onPress"));
    return bar;
  }

  override onDropViewInstance(bar: HTMLButtonElement): void {
    bar.remove();
  }
}

export class PollPackage extends BasePackage<HTMLElement> {
  override createInternalModules(): InternalModule[] {
    return [new MemoryBallotBox()];
  }

  override createExportedModules(): ExportedModule[] {
    return [new Poll()];
  }

  override createViewManagers(): ViewManager[] {
    return [new BarManager()];
  }
}
