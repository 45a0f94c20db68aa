# shellcheck shell=bash disable=SC2154,SC2317 # bench/run has the variables, and calls rows by name
# The row about how reading, lowering and building an observer grow with the design.

# grows WORK FAMILY OPTION...: the search is stopped at its first state. The runs are so short that
# it takes three times as many to steady their median.
grows() {
  local size runs=$((3 * runs))
  for size in 100 1000; do
    generate "$2" "$size"
    check "growth-$2-$size" --explore --queue-size 1 --max-states 1 "${@:3}" "$2-$size.puml"
  done
  compare "Reading and lowering $1; against 100" seconds \
    "${seconds[growth-$2-1000]}" "${seconds[growth-$2-100]}" 12
  compare "" MB "${megabytes[growth-$2-1000]}" "${megabytes[growth-$2-100]}" 12
}

row_growth() {
  grows "1,000 philosophers" philosophers --check deadlock
  grows "a ring of 1,000 objects" pipeline --check assert
  grows "a scenario of 1,000 messages" dialogue --check scenarios
}
