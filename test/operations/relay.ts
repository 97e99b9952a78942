// A loopback relay in front of a test's database, so that the database can go away for that test alone.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";

export interface Relay {
  url: string;
  /** Passes nothing on and closes nothing, as a network that drops packets does. */
  goSilent(): void;
  /** Ends the connections that were open meanwhile. */
  comeBack(): void;
}

export async function aRelayTo(database: string): Promise<Relay> {
  const url = new URL(database);
  const port = Number(url.port);
  const sockets = new Set<Socket>();
  let silent = false;
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const onward = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [client, onward],
      [onward, client],
    ]) {
      sockets.add(from);
      from.on("data", (bytes) => silent || to.write(bytes)).on("end", () => silent || to.end());
      from.on("error", () => {}).on("close", () => sockets.delete(from) && !silent && to.destroy());
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = String((server.address() as AddressInfo).port);
  function comeBack(): void {
    for (const socket of sockets) socket.destroy();
    silent = false;
  }
  onTestFinished(() => {
    server.close();
    comeBack();
  });
  return {
    url: url.href,
    comeBack,
    goSilent() {
      silent = true;
    },
  };
}
