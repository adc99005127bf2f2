#!/usr/bin/env bash
# Runs a job in cluster mode on a YARN mini-cluster of its own, and kills its driver: yarn-test.sh SPARK_HOME
# It needs Spark 4.1. Everything stays on loopback.
# shellcheck source=src/test/scripts/common.sh
source "$(dirname "$0")/common.sh"

java_home=${JAVA_HOME:-$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")}
export HADOOP_CONF_DIR=$work/hadoop
mkdir hadoop
java --add-opens=java.base/java.lang=ALL-UNNAMED -Djava.io.tmpdir="$work" -Dtest.build.data="$work" \
  -cp "$("$scripts/libraries/class-path" yarn):$SPARK_HOME/jars/*" \
  "$scripts/MiniYarn.java" hadoop/yarn-site.xml >log 2>&1 &
cluster=$!
await $cluster test -f hadoop/yarn-site.xml

submit=("$root/jobs/reflexfit-submit" --master yarn --deploy-mode cluster --num-executors 1)
for setting in "yarn.jars=local:$SPARK_HOME/jars/*" "yarn.stagingDir=$work/staging" ui.enabled=false \
  executor.memory=1g executor.cores=1 driver.memory=1g \
  {yarn.appMasterEnv,executorEnv}.{"JAVA_HOME=$java_home",SPARK_LOCAL_IP=127.0.0.1,SPARK_LOCAL_HOSTNAME=localhost}; do
  submit+=(--conf "spark.$setting")
done
curves=20000
make_curves $curves
job=("${submit[@]}" -- "${fit[@]}" --input "$work/in" --output "$work/run")

"${job[@]}" >log 2>&1 &
client=$!
await $client compgen -G 'run/memory/memory-000000003*'
for process in $(descendants $cluster); do
  [[ $(ps -ww -o comm=,args= -p "$process") != java*ApplicationMaster* ]] || kill -9 "$process"
done
wait $client
resumed $curves "$(find . -path '*_0001_02_000001/stdout')"
cmp <(rows embedded) <(rows run)
echo "YARN's second attempt resumed the first, and the rows are the embedded run's."

# spark-submit fails unless YARN says SUCCEEDED.
"${job[@]}" >log 2>&1
"${submit[@]}" -- report "$work/run" >log 2>&1
echo "A fit with nothing new, and a report, succeeded."

if "${submit[@]}" --conf spark.yarn.maxAppAttempts=1 -- report "$work/absent" >log 2>&1; then
  exit 1
fi
grep -q 'final status: FAILED' log
echo "A command that was refused failed."
