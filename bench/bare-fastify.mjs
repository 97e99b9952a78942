// The yardstick: Fastify sending the page that its parent gives it, and doing nothing else.
import Fastify from "fastify";

process.once("message", async (html) => {
  const body = Buffer.from(html);
  const app = Fastify().get("/", (_request, reply) => {
    reply.type("text/html; charset=utf-8").send(body);
  });
  process.send(await app.listen({ host: "127.0.0.1", port: 0 }));
});
