#!/usr/bin/env bash
# check-bounds.sh REFEREE CLI: has an independent simulator judge the program from outside.
set -euo pipefail
referee=$1 cli=$2

# The longest come first, so that the cores finish together.
checks() {
  echo bounds --goals
  echo witness --limit 5
  echo witness format2 --limit 5
  echo bounds format2 --aims
  echo certificates --limit 10
  echo certificates format2 --limit 10
  echo explain format2 --limit 30
  echo imports
  echo cases format2
  # Only --refine reaches the aim of aim-lags, and the test "refine" holds it to that.
  echo cases aim-diverge aim-light-load aim-all-work aim-65-tasks
  echo exact --limit 25
  echo explain --limit 30
  for family in tiny uneven awkward overlap; do
    echo "fuzz $family --limit 100 --seed 1000001"
  done
  for family in locks clocks slots edf sampled mixed; do
    echo "fuzz $family --limit 20 --seed 1000001"
  done
  echo bounds format2 --limit 30 --method holistic
  for method in holistic offsets cpa; do
    echo "bounds hard awkward overlap --limit 50 --method $method"
  done
  for method in hpa hpa-paper yen-wolf rta holistic offsets cpa stba exact; do
    echo "cases --method $method"
  done
}

judge() {
  local output status=0
  output=$(python3 "$referee" "$@" --cli "$cli" 2>&1) || status=1
  printf 'referee %s\n%s\n' "$*" "$output"
  return $status
}

export -f judge
export referee cli
checks | xargs -P "$(nproc)" -L 1 bash -c 'judge "$@"' judge
