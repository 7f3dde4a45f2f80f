#!/usr/bin/env bash
# Fuzzes the readers under ASan and UBSan. It needs clang with libFuzzer.
# Usage: tests/import/fuzz.sh [SECONDS [TARGET...]]
# The corpus grows in _fuzz/corpus/TARGET, and a finding is saved in _fuzz/findings.
set -euo pipefail

cd "$(dirname "$0")/../.."
seconds=${1:-600}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(xml table xlsx ods mast dbc open-hpa amalthea time certificate)

if [ ! -f _fuzz/build.ninja ]; then
  CC=clang meson setup _fuzz -Doptimization=1 -Db_sanitize=address,undefined -Db_lundef=false \
    -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
fi
ninja -C _fuzz tests/import/fuzzer

export G_SLICE=always-malloc G_DEBUG=fatal-warnings,gc-friendly UBSAN_OPTIONS=print_stacktrace=1
status=0
for target in "${targets[@]}"; do
  seeds=("tests/import/samples/$target")
  [ "$target" != xml ] || seeds+=(tests/cases)
  mkdir -p "_fuzz/corpus/$target" _fuzz/findings
  time SL_FUZZ_TARGET=$target _fuzz/tests/import/fuzzer -max_total_time="$seconds" -max_len=8192 \
    -print_final_stats=1 -artifact_prefix="_fuzz/findings/$target-" "_fuzz/corpus/$target" "${seeds[@]}" || status=1
done
exit $status
