# This file has not been built with Docker. See docs/deploying.md.
FROM node:22-slim AS build
WORKDIR /app
COPY . .
# The second install keeps only the native libraries. None needs its install script: binaries ship inside the packages.
RUN node scripts/install.mjs start \
  && npx tsx scripts/build.ts \
  && npm ci --omit=dev --workspaces=false --ignore-scripts --no-audit --no-fund

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN ln -s /app/dist/pkgstats.js /usr/local/bin/pkgstats && install -d -o node -g node /data

ENV NODE_ENV=production PKGSTATS_HOST=0.0.0.0 PKGSTATS_PORT=3000 PKGSTATS_DATABASE=/data/store.db
USER node
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PKGSTATS_PORT + '/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["pkgstats"]
CMD ["serve"]
