// Lists the exports of an installed package with TypeScript's checker and nothing else: the yardstick for the API tab.
import { createRequire } from "node:module";

const ts = createRequire(import.meta.url)("typescript6");
const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.esnext.d.ts"], types: [] };
const { resolvedModule } = ts.resolveModuleName(
  process.argv[2],
  import.meta.filename,
  options,
  ts.sys,
  undefined,
  undefined,
  ts.ModuleKind.ESNext,
);
const program = ts.createProgram([resolvedModule.resolvedFileName], options);
const checker = program.getTypeChecker();
const module = checker.getSymbolAtLocation(program.getSourceFile(resolvedModule.resolvedFileName));
console.log(checker.getExportsOfModule(module).length);
