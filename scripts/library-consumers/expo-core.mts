import { equal } from "node:assert/strict";
import { connect, ExportedModule, ModuleRegistry, requireNativeModule, serve } from "@pkgstats/expo-core";

class Calculator extends ExportedModule {
  static override exportedMethods = { add: 2 };

  getName(): string {
    return "Calculator";
  }

  add(a: number, b: number): number {
    return a + b;
  }
}

const { port1, port2 } = new MessageChannel();
serve(new ModuleRegistry([], [new Calculator()], [], []), port1);
connect(port2).then(async (connection) => {
  const calculator = requireNativeModule<typeof Calculator>("Calculator");
  const sum: number = await calculator.add(2, 3);
  equal(sum, 5);
  // @ts-expect-error: the method is not exported.
  calculator.getName;
  connection.close();
  port1.close();
});
