#!/bin/sh
# Drives a turnstile by the tests that `hugoc --tests` wrote, and compares its answers. It needs jq.
#
#   sh drive.sh TESTS.json PROGRAM
set -eu
tests=${1:?usage: sh drive.sh TESTS.json PROGRAM}
program=${2:?usage: sh drive.sh TESTS.json PROGRAM}

# for_each_input TEST FILTER: a line for each step of the test that takes an input.
for_each_input() { jq -r ".tests[$1].steps[] | select(.inputs != []) | $2" "$tests"; }

expected=$(mktemp)
trap 'rm -f "$expected"' EXIT
count=$(jq '.tests | length' "$tests")
status=0
for number in $(seq "$count"); do
  index=$((number - 1))
  for_each_input "$index" '[.outputs[].message, .states[.object][]] | join(" ")' >"$expected"
  if for_each_input "$index" '.inputs[].message' | "$program" |
    diff -u --label design --label program "$expected" -; then
    echo "test $number passed"
  else
    echo "test $number FAILED"
    status=1
  fi
done
exit $status
