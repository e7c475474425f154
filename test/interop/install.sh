#!/usr/bin/env bash
# Installs the other programs that the interop tests run, into .cache/interop. It needs npm, Python 3.11 or later,
# Go, Java 17 or later, Maven and OpenSSL 3, and Cargo unless dynoxide is on PATH. Chromium comes from apt, unless it is on PATH.
# A step runs again only when its inputs change.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")"
cache="$(cd ../.. && pwd)/.cache/interop"
mkdir -p "$cache/bin" "$cache/stamps"

# step NAME OUTPUT [INPUT...] runs install_NAME, unless OUTPUT is there and that function and its inputs are as before.
step() {
  local name=$1 output=$2 stamp="$cache/stamps/$1" inputs
  shift 2
  inputs=$({ echo "$cache" && declare -f "install_$name" && cat /dev/null "$@"; } | cksum)
  if [[ -e $output && -f $stamp && $(<"$stamp") == "$inputs" ]]; then return; fi
  echo "Installing $name"
  rm -f "$stamp"
  "install_$name"
  echo "$inputs" >"$stamp"
}

need() {
  command -v "$1" >/dev/null || { echo "The interop tests need $1 on PATH." >&2 && exit 1; }
}

install_node_clients() {
  (cd clients/node && npm ci --ignore-scripts --loglevel=error)
}

install_python_client() {
  need python3
  python3 -m venv --clear "$cache/python"
  "$cache/python/bin/pip" install --quiet --disable-pip-version-check --requirement clients/python/requirements.txt
}

install_generated_code() {
  mkdir -p "$cache/generated"
  "$cache/python/bin/python" -m grpc_tools.protoc --proto_path=clients/schemas/protobuf \
    --python_out="$cache/generated" --descriptor_set_out="$cache/generated/order.binpb" \
    acme/money.proto acme/order.proto
}

install_go_client() {
  need go
  go build -C clients/go -buildvcs=false -o "$cache/bin/franz-go" .
}

install_kafka() {
  need java && need mvn && need openssl
  rm -rf "$cache/kafka"
  mvn --batch-mode --quiet --file kafka/pom.xml dependency:copy-dependencies -DoutputDirectory="$cache/kafka/libs"
}

install_dynoxide() {
  need cargo
  cargo install dynoxide-rs --version 3.2.0 --locked --debug --root "$cache" \
    --no-default-features --features native-sqlite,http-server,cli
}

install_chromium() {
  need apt-get
  local as_root=()
  [[ $EUID == 0 ]] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -qq --yes --no-install-recommends chromium fonts-dejavu-core
}

step node_clients clients/node/node_modules clients/node/package-lock.json
step python_client "$cache/python/bin/python" clients/python/requirements.txt
step generated_code "$cache/generated/order.binpb" clients/python/requirements.txt clients/schemas/protobuf/acme/*
step go_client "$cache/bin/franz-go" clients/go/*
step kafka "$cache/kafka/libs" kafka/pom.xml
command -v "${CHROMIUM:-chromium}" >/dev/null || install_chromium
command -v dynoxide >/dev/null || step dynoxide "$cache/bin/dynoxide"
