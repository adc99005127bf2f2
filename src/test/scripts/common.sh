# shellcheck shell=bash
# What the scripts that run a job on a real Spark share. It moves to a temporary folder.
set -euo pipefail
export SPARK_HOME=${1:?give a Spark installation} SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=localhost
scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$scripts/../../..
work=$(mktemp -d)
cd "$work"
touch log

descendants() {
  local child
  for child in $(pgrep -P "$1"); do
    echo "$child"
    descendants "$child"
  done
}

finish() {
  local status=$? job
  ((status == 0)) || grep -Ev ' INFO |^\s+at ' "$work/log" | tail -n 60
  for job in $(jobs -p); do
    # shellcheck disable=SC2046
    kill -9 $(descendants "$job") "$job" 2>/dev/null || true
  done
  wait 2>/dev/null
  rm -rf "$work"
}
trap finish EXIT

# await PROCESS COMMAND...: until the command succeeds, for which the process must live.
await() {
  until "${@:2}" >/dev/null 2>&1; do
    kill -0 "$1"
    sleep 0.1
  done
}

# make_curves COUNT: each curve's points lie in both files, so staging must shuffle them.
# It also fits them without Spark, into `embedded`.
fit=(fit --format csv --set model=formula --set batch-size=100 --set 'formula.expression=a*exp(-k*x)'
  --set formula.parameters.a.start=1 --set formula.parameters.k.start=2)
make_curves() {
  mkdir in
  awk -v count="$1" 'BEGIN {
    srand(1); print "id,x,y" >"in/0.csv"; print "id,x,y" >"in/1.csv"
    for (id = 0; id < count; id++) for (i = 0; i < 16; i++)
      print id "," i / 5 "," (1 + id % 7) * exp(-i / 5) + rand() / 50 >("in/" i % 2 ".csv")
  }'
  "$root/jobs/reflexfit" "${fit[@]}" --input in --output embedded >log 2>&1
}

rows() { cat "$1"/fits/*.csv | sort; }

# resumed COUNT LOG: whether the job that logged there fitted some of the curves, but not all.
resumed() {
  local fitted
  fitted=$(sed -n 's/^Fitted \([0-9,]*\) in .*/\1/p' "$2" | tr -d ,)
  ((fitted > 0 && fitted < $1)) && echo "The second job fitted the $fitted of $1 curves that were left."
}
