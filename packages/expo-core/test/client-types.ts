// Compiled by client-types.test.ts, and never run.
import { ExportedModule, requireNativeModule } from "../src/index.ts";

class Plain extends ExportedModule {
  getName(): string {
    return "Maths";
  }
  add(a: number, b: number): number {
    return a + b;
  }
}

class Maths extends Plain {
  static override exportedMethods = { add: 2 };
  override getConstants(): { PI: number } {
    return { PI: 3 };
  }
  async spell(value: number): Promise<string> {
    return String(value);
  }
}

class Speller extends Maths {
  static override exportedMethods = { ...Maths.exportedMethods, spell: 1 };
}

const speller = requireNativeModule<typeof Speller>("Maths");
speller.PI satisfies number;
speller.add(1, 2) satisfies Promise<number>;
speller.spell(1) satisfies Promise<string>;
requireNativeModule("Maths").anything();

// @ts-expect-error an argument of the wrong type
speller.add(1, "2");
// @ts-expect-error a result is always a promise
speller.add(1, 2) satisfies number;
// @ts-expect-error a method that is not marked
requireNativeModule<typeof Maths>("Maths").spell(1);
// @ts-expect-error a class without marks exports nothing
requireNativeModule<typeof Plain>("Maths").add(1, 2);
