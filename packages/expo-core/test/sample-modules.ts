import { EventService, ExportedModule, LifecycleService, ViewManager } from "../src/index.ts";

export class Calculator extends ExportedModule {
  static exportedMethods = { add: 2, echo: 1, fail: 1, hang: 0, unclonable: 0, announce: 1, history: 0 };
  log = [];

  getName = () => "Calculator";
  getConstants = () => ({ PI: 3 });
  supportedEvents = () => ["tick"];
  startObserving = () => this.log.push("start");
  stopObserving = () => this.log.push("stop");

  setModuleRegistry(registry) {
    this.events = registry.getModule(EventService);
    this.lifecycle = registry.getModule(LifecycleService);
  }

  add = (a, b) => a + b;
  async echo(value) {
    this.log.push(value);
    return value;
  }
  fail(code) {
    throw Object.assign(new Error("It broke."), { code });
  }
  hang = () => new Promise(() => {});
  unclonable = () => () => {};
  announce = (body) => this.events.emit("tick", body);
  history = () => this.log;
  secret = () => "not marked";
}

export class Labels extends ViewManager {
  views = [];

  constructor() {
    super();
    for (const prop of ["text", "colour"])
      this.defineProp(prop, (view, value) => Object.assign(view, { [prop]: value }));
  }

  getName = () => "Label";
  getExportedEventNames = () => ["onTap"];
  createViewInstance(context) {
    this.views.push({ context });
    return this.views.at(-1);
  }
  onDropViewInstance(view) {
    this.views.splice(this.views.indexOf(view), 1);
  }
}
