# shellcheck shell=bash disable=SC2154,SC2317 # bench/run has the variables, and calls rows by name
# The rows about large designs. No engine is named and no queue size given. The unit T is the time
# of philosophers-7.baseline.pml in the same run.

# By name: the verdict that is due, and the arguments.
declare -A works=(
  [philosophers-100]="holds --check deadlock philosophers-100.puml"
  [philosophers-1000]="holds --check deadlock philosophers-1000.puml"
  [twopc-30]="holds --check properties -D N=30 twopc.puml"
  [twopc-30-unrolled]="holds --check properties twopc-30.puml"
  [lock-50]="holds --check properties -D N=50 lock.puml"
  [german-8]="holds --check properties -D N=8 german.puml"
  [ring-128]="holds --check properties -D N=128 ring.puml"
  [ring-128-unrolled]="holds --check properties election-128.puml"
  [raft-4]="holds --check properties -D N=4 raft.puml"
  [raft-5-bug]="violated --check properties -D N=5 -D BUG=true raft.puml"
  [raft-5-bug-unrolled]="violated --check properties raft-bug-5.puml"
)

# Leaves T in $unit, and the models in the present folder.
prepare_works() {
  [[ -z ${unit:-} ]] || return 0
  philosophers_by_hand
  unit=${seconds[philosophers-by-hand]}
  cp "$models"/*.puml .
  sed -i "/{ltl /d" ring.puml
  generate philosophers 100
  generate philosophers 1000
  generate twopc 30
  generate election 128
  generate raft-bug 5
}

# run_work KEY WORK SECONDS [OPTION...]
run_work() {
  local words
  read -ra words <<<"${works[$2]}"
  check "$1" --time-limit "$(calculate "int($3) + 1")" --memory-limit 4096 "${@:4}" "${words[@]:1}"
}

is_right() { [[ ${verdicts[$1]} == "${works[$2]%% *}" ]]; }

# A miss gets 2 T, to show by how much.
run_unaided() {
  prepare_works
  run_work "$1" "$1" "2 * $unit"
}

# within_unit WORK PART: it may take that part of T, and 4 GB.
within_unit() {
  run_unaided "$1"
  answered "$1, stopped after $(figure "${seconds[$1]}") s" "$1" "${works[$1]%% *}" || return 0
  compare "$1, by ${engine_of[$1]}; against T" seconds "${seconds[$1]}" "$unit" "$2"
  compare "" MB "${megabytes[$1]}" 4096 1
}

# protocol_by_hand PROTOCOL: shows Spin on hand-written Promela, at the size in that file.
protocol_by_hand() {
  local file=$models/$1.baseline.pml key=$1-by-hand size
  size=$(sed -n 's/^#define N //p' "$file")
  by_hand "$key" "$file" "-O2 -DSAFETY -DVECTORSZ=65536" -m10000000
  printf '| %s-%s, hand-written Promela | %s | | %s | | | |\n' \
    "$1" "$size" seconds "$(figure "${seconds[$key]}")" \
    "$1" "$size" MB "$(figure "${megabytes[$key]}")"
}

row_philosophers() {
  within_unit philosophers-100 1/10
  within_unit philosophers-1000 1
}

row_twopc() {
  protocol_by_hand twopc
  within_unit twopc-30 1
  within_unit twopc-30-unrolled 1
}

row_lock() {
  protocol_by_hand lock
  within_unit lock-50 1
}

row_german() {
  protocol_by_hand german
  within_unit german-8 1
}

row_ring() {
  protocol_by_hand ring
  within_unit ring-128 1
  within_unit ring-128-unrolled 1
}

row_raft() {
  within_unit raft-4 1
  within_unit raft-5-bug 1
  within_unit raft-5-bug-unrolled 1
}

row_tables() {
  local work="philosophers-6, --explore --no-reduce"
  local arguments=(--explore --no-reduce --check deadlock --queue-size 3 "$models/philosophers-6.puml")
  check one-job --jobs 1 "${arguments[@]}"
  check two-jobs --jobs 2 "${arguments[@]}"
  answered "$work" one-job holds && answered "$work" two-jobs holds || return 0
  if [[ -n $release ]]; then
    hugoc=$release check released --jobs 1 "${arguments[@]}"
    answered "$work, by 0.1.0" released holds || return 0
    compare_all "$work, --jobs 1; against 0.1.0" one-job released 1/4 1 1
  else
    printf '| %s, --jobs 1; against 0.1.0 | seconds | %s | | | at most 1/4 | %s |\n' \
      "$work" "$(figure "${seconds[one-job]}")" "not judged: set RELEASE"
  fi
  compare_all "$work, --jobs 2; against --jobs 1" two-jobs one-job 2/3 1
}

row_atm-doubts() {
  local work="ATM, no engine named, doubts included; against spin -a, gcc -O2, pan -a"
  atm_by_hand
  answered "$work" atm-auto "satisfiable unsatisfiable" || return 0
  compare "$work" seconds "${seconds[atm-auto]}" "${seconds[atm-by-hand]}" 1/65
}

# An engine that is slower than the best so far is stopped. If the race has an answer, only an engine
# that is faster matters.
race_against_engines() {
  local best="" engine key most
  run_unaided "$1"
  most=${seconds[$1]}
  is_right "$1" "$1" || most=$(calculate "$most / 3")
  for engine in saturate explore bmc pdr spin; do
    key=$1-$engine
    runs=1 run_work "$key" "$1" "$most" "--$engine"
    if is_right "$key" "$1" && is_true "${seconds[$key]} < $most"; then
      best=$engine
      most=${seconds[$key]}
    fi
  done
  if [[ -z $best ]]; then
    printf '| %s, no engine named: %s | seconds | %s | no engine alone is faster | | at most 3 | %s |\n' \
      "$1" "${verdicts[$1]}" "$(figure "${seconds[$1]}")" "$(is_right "$1" "$1" && echo met || echo "not judged")"
    return
  fi
  local work="$1, no engine named; against the best engine, --$best"
  answered "$work" "$1" "${works[$1]%% *}" || return 0
  compare "$work" seconds "${seconds[$1]}" "$most" 3
}

# WORKS may name some of them.
row_race() {
  local name names
  read -ra names <<<"${WORKS:-philosophers-100 philosophers-1000 twopc-30 lock-50 german-8 ring-128 raft-4 raft-5-bug}"
  for name in "${names[@]}"; do race_against_engines "$name"; done
}
