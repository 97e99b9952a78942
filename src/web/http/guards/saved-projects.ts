// Saved projects are private: they are for whoever has a token, or for the owner of this machine where none is set.
import type { FastifyRequest } from "fastify";
import type { Settings } from "../../../config/settings.ts";
import { Problem } from "../reply/problem.ts";
import { mayChange } from "./access.ts";

/** With an access token set, no anonymous request gets this far. The page cache keeps the two answers apart. */
export const maySeeProjects = (settings: Settings, request: FastifyRequest): boolean =>
  settings.accessToken ? !request.routeOptions.config.open : mayChange(settings, request);

export function requireProjectReader(settings: Settings, request: FastifyRequest): void {
  if (maySeeProjects(settings, request)) return;
  throw settings.adminToken
    ? new Problem(
        401,
        "Saved projects are private. Sign in with the admin token, or send it as Authorization: Bearer.",
      )
    : new Problem(403, "Saved projects are private, and this site has no token to sign in with.");
}
