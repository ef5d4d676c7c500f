#!/usr/bin/env bash
# Fuzzes the parsers with Jazzer, one after another, and stops at the first finding.
# Usage: src/build/fuzz.sh [SECONDS_EACH [rtcm3|ubx|rinex|sp3|ntrip]...]
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${1:-600}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(rtcm3 ubx rinex sp3 ntrip)

mvn -B -q test-compile org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath \
  -Dmdep.outputFile=target/fuzz/classpath
classpath=target/test-classes:target/classes:$(cat target/fuzz/classpath)

for target in "${targets[@]}"; do
  # The small heap turns an allocation that the input controls into a finding.
  java -Xmx256m -XX:+UseSerialGC -XX:-OmitStackTraceInFastThrow -cp "$classpath" \
    dev.sigmawatch.fuzz.Fuzz "$target" "$seconds"
done
