// Refuses every connection that leaves this machine. Plain JavaScript, so that child processes can --import it.
import net from "node:net";

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/;

/** Throws unless the arguments of `Socket.connect` name a loopback address or a local socket file. */
export function requireLoopback(args) {
  const [first, second] = Array.isArray(args[0]) ? args[0] : args;
  const options =
    typeof first === "object" ? first : { host: typeof second === "string" ? second : undefined };
  const host = options.host ?? "localhost";
  if (!options.path && !LOOPBACK.test(host)) {
    throw new Error(`Tests may connect to loopback only, not to ${host}.`);
  }
}

const connect = net.Socket.prototype.connect;
net.Socket.prototype.connect = function (...args) {
  requireLoopback(args);
  return connect.apply(this, args);
};
