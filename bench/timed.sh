# shellcheck shell=bash disable=SC2154,SC2317 # bench/run has the variables, and calls rows by name
# The row about real time: Fischer's protocol with 8 processes, on zones, beside TChecker if
# tck-reach is on PATH.

tchecker_zones=25080 # what TChecker 0.8 stores

# fischer WRITE WAIT: each process writes within WRITE ms, and then waits for WAIT ms or more.
fischer() {
  local key=fischer-$1 work="Fischer, 8 processes, constants $1 and $2; against TChecker"
  sed -e "s/0\.\.2 ms/0..$1 ms/" -e "s/3\.\.\* ms/$2..* ms/" -e '/{reachable /d' \
    "$models/fischer-8.puml" >"$key.puml"
  check "$key" --timed "$key.puml"
  answered "$work" "$key" holds || return 0
  if ! command -v tck-reach >/dev/null; then
    compare "$work, which is not installed" zones "${states[$key]}" "$tchecker_zones" 1.1
    printf '| | seconds | %s | | | | |\n' "$(figure "${seconds[$key]}")"
    return
  fi
  sed -e "s/<=2\b/<=$1/" -e "s/>=3\b/>=$2/" "$models/fischer-8.tck" >"$key.tck"
  measure "$key-tchecker" tck-reach -a covreach -l cs1,cs2 "$key.tck"
  grep -q 'REACHABLE false' "$key-tchecker.out" || give_up "$key-tchecker"
  compare "$work" zones "${states[$key]}" \
    "$(awk '$1 == "STORED_STATES" { print $2 }' "$key-tchecker.out")" 1.1
  compare "" seconds "${seconds[$key]}" "${seconds[$key-tchecker]}" 1
  compare "" MB "${megabytes[$key]}" "${megabytes[$key-tchecker]}"
}

row_fischer() {
  fischer 2 3
  fischer 100000 100001
}
