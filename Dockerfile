# The build runs on the builder's own architecture, and cross-compiles.
FROM --platform=$BUILDPLATFORM golang:1.26-bookworm AS build
WORKDIR /src

COPY scripts/packages scripts/
RUN CI=true scripts/packages dist

COPY go.mod go.sum ./
RUN go mod download

COPY . .
ARG TARGETARCH
ARG VERSION=0.0.0+docker
RUN make dist TARGETS="linux/$TARGETARCH" DEB=no VERSION="$VERSION" \
	&& mkdir /out && tar -xzf dist/platen-*.tar.gz -C /out --strip-components 1

FROM debian:bookworm-slim

RUN apt-get update \
	&& apt-get install -y --no-install-recommends ca-certificates curl libopenjp2-tools libtiff-tools libvips-tools \
	&& rm -rf /var/lib/apt/lists/* \
	&& groupadd --gid 10001 platen \
	&& useradd --uid 10001 --gid platen --home-dir /var/lib/platen --shell /usr/sbin/nologin platen \
	&& install -d -o platen -g platen -m 750 /var/lib/platen

COPY --from=build /out/platen /usr/local/bin/
COPY --from=build /out/LICENSE /out/THIRD-PARTY-NOTICES.txt /usr/share/doc/platen/

USER 10001:10001
WORKDIR /var/lib/platen
VOLUME /var/lib/platen
ENV PLATEN_DATA=/var/lib/platen PLATEN_LISTEN=0.0.0.0:8080
EXPOSE 8080

HEALTHCHECK --start-period=1m CMD curl -fsS -o /dev/null "http://127.0.0.1:${PLATEN_LISTEN##*:}/readyz"

ENTRYPOINT ["platen"]
CMD ["serve"]
