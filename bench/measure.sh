# shellcheck shell=bash
# Measures whole processes, and prints the lines of the table.
# The caller sets $hugoc and $runs, and works in a scratch folder.

declare -A seconds megabytes states bound steps verdicts engine_of
missed=0

calculate() { awk "BEGIN { print $1 }"; }
is_true() { awk "BEGIN { exit !($1) }"; }

# measure KEY COMMAND...: the median wall time of $runs runs (of one, if it takes
# over ten seconds), and the peak memory of the largest process. The output of
# the last run is left in KEY.out.
measure() {
  local key=$1 run start end times=()
  shift
  echo "measuring $key" >&2
  for ((run = 0; run < ${runs:?}; run++)); do
    start=$EPOCHREALTIME
    command time -q -f %M -o "$key.memory" "$@" >"$key.out" 2>"$key.errors" </dev/null || true
    end=$EPOCHREALTIME
    times+=("$(calculate "$end - $start")")
    if is_true "${times[-1]} > 10"; then break; fi
  done
  seconds[$key]=$(printf '%s\n' "${times[@]}" | sort -g | sed -n "$(((${#times[@]} + 1) / 2))p")
  megabytes[$key]=$(calculate "$(tail -n 1 "$key.memory") / 1024")
}

is_measured() { [[ -n ${seconds[$1]:-} ]]; }

# check KEY ARGUMENT...: measures a check by hugoc, once for each KEY.
check() {
  local key=$1
  shift
  is_measured "$key" && return
  measure "$key" "${hugoc:?}" --json "$@"
  verdicts[$key]=$(jq -r '[.results[].verdict] | sort | join(" ")' "$key.out" 2>/dev/null) || true
  [[ -n ${verdicts[$key]} ]] || give_up "$key"
  states[$key]=$(jq '[.results[].states // 0] | max' "$key.out")
  # shellcheck disable=SC2034 # for the rows
  engine_of[$key]=$(jq -r '[.results[].engine] | unique | join(", ")' "$key.out")
  bound[$key]=$(jq -r '.results[0].bound // ""' "$key.out")
  steps[$key]=$(jq -r '.results[0].run.steps // empty | length' "$key.out")
}

# by_hand KEY PROMELA "GCC OPTIONS" "PAN OPTIONS": measures Spin as its manual runs it.
by_hand() {
  is_measured "$1" && return
  measure "$1" sh -c "spin -a \"\$0\" && gcc $3 -o pan pan.c && ./pan $4" "$2"
  states[$1]=$(awk '/states, stored/ { print $1 }' "$1.out")
  if [[ -z ${states[$1]} ]] || grep -qE 'depth too small|out of memory' "$1.out"; then
    give_up "$1"
  fi
}

give_up() {
  echo "$1 gave no result:" >&2
  tail -n 10 "$1.out" "$1.errors" >&2
  exit 2
}

# A figure counts only if the answer was right. Otherwise the row says so.
answered() {
  [[ ${verdicts[$2]} == "$3" ]] && return
  printf '| %s | verdict | %s | %s | | | **missed** |\n' "$1" "${verdicts[$2]}" "$3"
  missed=$((missed + 1))
  return 1
}

figure() { awk "BEGIN { x = $1; printf(x >= 100 || x == int(x) ? \"%.0f\" : \"%.3g\", x) }"; }

# judge WORK WHAT OURS THEIRS RATIO TARGET CONDITION
judge() {
  local result=met
  if ! is_true "$7"; then
    result='**missed**'
    missed=$((missed + 1))
  fi
  printf '| %s | %s | %s | %s | %s | %s | %s |\n' "${@:1:6}" "$result"
}

# compare WORK WHAT OURS THEIRS LIMIT: OURS may be at most LIMIT times THEIRS.
# Without a LIMIT it is only shown.
compare() {
  local ratio cells
  if is_true "$3 > 0 && $3 < $4"; then ratio=1/$(figure "$4 / $3"); else ratio=$(figure "$3 / $4"); fi
  cells=("$1" "$2" "$(figure "$3")" "$(figure "$4")" "$ratio")
  if [[ -n ${5:-} ]]; then
    judge "${cells[@]}" "at most $5" "$3 <= $5 * $4"
  else
    printf '| %s | %s | %s | %s | %s | | |\n' "${cells[@]}"
  fi
}

# compare_all WORK KEY BASELINE_KEY TIME_LIMIT [STATES_LIMIT [MEMORY_LIMIT]]
compare_all() {
  compare "$1" seconds "${seconds[$2]}" "${seconds[$3]}" "$4"
  if is_true "${states[$2]:-0} > 0 && ${states[$3]:-0} > 0"; then
    compare "" states "${states[$2]}" "${states[$3]}" "${5:-}"
  fi
  compare "" MB "${megabytes[$2]}" "${megabytes[$3]}" "${6:-}"
}

# section TITLE LINE...
section() {
  printf '\n## %s\n\n' "$1"
  printf '%s\n' "${@:2}"
}

# heading COLUMN...
heading() {
  printf '\n|'
  printf ' %s |' "$@"
  printf '\n|'
  printf -- '---|%.0s' "$@"
  echo
}

# show_result KEY CELL...: a line of a table that has no target.
show_result() {
  local key=$1
  shift
  printf '|'
  printf ' %s |' "$@" "${verdicts[$key]}" "${bound[$key]}" "${steps[$key]}" "${states[$key]#0}" \
    "$(figure "${seconds[$key]}")" "$(figure "${megabytes[$key]}")"
  echo
}

result_heading() { heading "$@" Verdict Bound "Steps of the run" States Seconds MB; }
