// `npx tsx packages/expo-core/example/run.ts`
import { serveExample } from "./server.ts";

console.log(`Open ${(await serveExample()).url} (Ctrl+C stops it).`);
