# This file has never been built or run: no container runtime was at hand.
#   docker build -f deploy/Dockerfile -t sequentd .
#   docker run -p 127.0.0.1:7070:7070 sequentd --open

FROM rust:1-bookworm AS build
RUN apt-get update && apt-get install -y --no-install-recommends python3-pip
WORKDIR /source
COPY . .
RUN cargo build --release --locked --bins
# Yices is under the GPL. Leave it out of an image that you pass on, unless you accept those terms.
ARG SOLVERS="z3 cvc5 yices"
RUN target/release/sequentd fetch-solvers --solver-dir /opt/solvers $SOLVERS

FROM debian:bookworm-slim
COPY --from=build /source/target/release/sequentd /source/target/release/sequent /usr/local/bin/
COPY --from=build /opt/solvers /opt/solvers
# On this address it starts only with --tokens or --open.
ENV SEQUENTD_LISTEN=0.0.0.0:7070 SEQUENTD_SOLVER_DIR=/opt/solvers SEQUENTD_LOG_FORMAT=json
USER 65532:65532
EXPOSE 7070
ENTRYPOINT ["sequentd"]
