# One image for every role. From the project's root:
#   docker build --file deploy/Dockerfile --tag nint:0.1.0 .
FROM node:24-bookworm-slim AS build
WORKDIR /source
ENV NX_DAEMON=false
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --prefer-offline
COPY nx.json tsconfig.json tsconfig.base.json buf.yaml buf.gen.yaml ./
COPY tools tools
COPY proto proto
COPY libs libs
COPY apps apps
RUN npx nx run-many --targets=build --output-style=static
RUN npm prune --omit=dev --ignore-scripts --prefer-offline

# A native HiGHS solves LPs faster than the built-in one.
FROM mambaorg/micromamba:2 AS highs
WORKDIR /tmp
RUN micromamba create --yes --quiet --prefix ./env --channel conda-forge --no-deps highs=1.15
RUN mkdir library && cp -L env/lib/libhighs.so library/

# The files belong to root, and a service writes none, so the root file system can be read-only.
FROM node:24-bookworm-slim
WORKDIR /app
ENV NODE_ENV=production NINT_HIGHS=/highs/libhighs.so
COPY --from=highs /tmp/library /highs
COPY --from=build /source/package.json ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/dist dist
# The console offers these.
COPY examples examples
# By number, which is how Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 50051 8080
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve"]
