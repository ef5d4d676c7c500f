# From the top of the repository: docker build -f docker/Dockerfile -t sigmawatch .

# The package is the same for every architecture, so it is built on the builder's own platform.
FROM --platform=$BUILDPLATFORM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN mvn -B -ntp -Dmaven.test.skip=true package

FROM debian:trixie-slim
# A fixed user id, so that a mounted state folder can be given to it. Java's package needs man1.
RUN --mount=from=build,source=/build/target,target=/mnt \
    useradd --uid 10001 --user-group --home-dir /var/lib/sigmawatch --shell /usr/sbin/nologin sigmawatch \
    && mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && apt-get install -y --no-install-recommends curl /mnt/sigmawatch_*_all.deb \
    && rm -rf /var/lib/apt/lists/*

USER 10001:10001
ENV STATE_DIRECTORY=/var/lib/sigmawatch
VOLUME /var/lib/sigmawatch
EXPOSE 5640 9640

# /healthz needs no token. With TLS or another port, set SIGMAWATCH_HEALTH_URL. The certificate is
# not checked, because the request stays inside the container and carries no secret.
ENV SIGMAWATCH_HEALTH_URL=http://127.0.0.1:9640/healthz
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
    CMD ["sh", "-c", "curl --fail-with-body --silent --show-error --insecure --noproxy '*' $SIGMAWATCH_HEALTH_URL || exit 1"]

ENTRYPOINT ["sigmawatch"]
CMD ["demo", "--guidance", "0.0.0.0:5640", "--http", "0.0.0.0:9640"]
