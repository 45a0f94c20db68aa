# shellcheck shell=bash
# The rows of bench/run for --simulate, --log and the cost of --step. It needs measure.sh, $root and $models.
# shellcheck disable=SC2154 # the tables of measure.sh

# shellcheck disable=SC2034 # for bench/run
play_targets=(simulate-lock simulate-speed log-speed log-doubled start-up)

# at_least WORK WHAT OURS LIMIT
at_least() { judge "$1" "$2" "$(figure "$3")" "" "" "at least $4" "$3 >= $4"; }

row_simulate-lock() {
  local work="lock with its bug, 200 clients, --simulate 1000"
  check simulate-lock --simulate 1000 -D N=200 -D BUG=true "${models:?}/lock.puml"
  answered "$work" simulate-lock violated || return 0
  judge "$work" seconds "$(figure "${seconds[simulate-lock]}")" "" "" "finds the bug" 1
  printf '| | steps of the run | %s | | | | |\n' "${steps[simulate-lock]}"
}

row_simulate-speed() {
  local work="philosophers-20, --simulate 500" taken
  "$root/bench/generate" philosophers 20 >philosophers-20.puml
  check simulate-speed --simulate 500 philosophers-20.puml
  answered "$work" simulate-speed "unknown unknown unknown" || return 0
  taken=$(jq -r '.results[0].reason' simulate-speed.out | sed 's/.* of \([0-9,]*\) steps.*/\1/; s/,//g')
  at_least "$work" "steps a second" "$taken / ${seconds[simulate-speed]}" 1000000
}

# lock_log LINES: what the lock server and three clients may send, in a seeded random order.
lock_log() {
  awk -v lines="$1" '
    function send(from, to, message, arguments) {
      printf "{\"from\": \"%s\", \"to\": \"%s\", \"message\": \"%s\", \"arguments\": [%s], \"time\": %.3f}\n",
        from, to, message, arguments, ++sent / 1000
    }
    BEGIN {
      srand(1)
      while (sent < lines) {
        client = "c[" int(rand() * 3) "]"
        if (!asks[client]) {
          asks[client] = 1
          waiting[last++] = client
          send(client, "server", "acquire", "\"" client "\"")
        } else if (holder == client) {
          asks[client] = 0
          holder = ""
          send(client, "server", "release")
        } else if (holder == "") {
          holder = waiting[first + 0]
          delete waiting[first++]
          send("server", holder, "grant")
        }
      }
    }'
}

row_log-speed() {
  local work="lock, --log of a million lines" lines
  for lines in 100000 1000000; do
    lock_log "$lines" >"lock-$lines.log"
    check "log-$lines" --log "lock-$lines.log" "$models/lock.puml"
    answered "$work" "log-$lines" satisfiable || return 0
  done
  at_least "$work" "lines a second" "1000000 / ${seconds[log-1000000]}" 100000
  compare "the same; against a tenth of the lines" MB "${megabytes[log-1000000]}" \
    "${megabytes[log-100000]}" 1.1
}

row_log-doubled() {
  local lines=(1 2 3 1000 1001 1002 500000 999999 1000000) line reported=0
  [[ -f lock-1000000.log ]] || lock_log 1000000 >lock-1000000.log
  for line in "${lines[@]}"; do
    if sed "${line}p" lock-1000000.log | "${hugoc:?}" --json --log - "$models/lock.puml" |
      jq -e ".results[0] | .verdict == \"unsatisfiable\" and .line == $line + 1" >/dev/null; then
      reported=$((reported + 1))
    fi
  done
  at_least "lock, --log with one line doubled, at ${#lines[@]} places" reported "$reported" "${#lines[@]}"
}

# hugoc loads the line editor only for --step on a terminal. This is what that saves the other modes.
row_start-up() {
  # shellcheck disable=SC2016 # the inner shell expands these
  local many='for _ in $(seq 200); do env "$@"; done' office=$root/examples/deadlock/office.puml
  measure start-up sh -c "$many" sh "$hugoc" -q "$office"
  measure start-up-libedit sh -c "$many" sh LD_PRELOAD=libedit.so.2 "$hugoc" -q "$office"
  compare "office, 200 checks; against the same with libedit loaded" seconds \
    "${seconds[start-up]}" "${seconds[start-up-libedit]}"
}
