#!/usr/bin/env bash
# Runs the jar on a real Spark installation, with executor processes: submit-test.sh SPARK_HOME
# The rows must be the embedded run's, under Kryo and speculation, though an executor is killed.
# shellcheck source=src/test/scripts/common.sh
source "$(dirname "$0")/common.sh"

submit=("$root/jobs/reflexfit-submit" --master 'local-cluster[2,1,1024]'
  --conf spark.executor.memory=1g --conf spark.executor.cores=1
  --conf spark.ui.enabled=false --conf spark.serializer=org.apache.spark.serializer.KryoSerializer --)

make_curves 4000
"${submit[@]}" "${fit[@]}" --input in --output cluster >log 2>&1 &
driver=$!
await $driver test -d cluster/fits
kill -9 "$(pgrep -P $driver -f CoarseGrainedExecutorBackend | head -n 1)"
wait $driver
grep -q 'Lost executor' log
cmp <(rows embedded) <(rows cluster)
echo "4,000 curves have the embedded run's rows, after an executor was lost."

# A plug-in, whose tables this Spark's Parquet library writes and then reads for a refit.
javac -proc:none -cp "$root/target/reflexfit.jar" -d plugin "$root"/examples/abel/*.java
jar cf abel.jar -C plugin . -C "$root/examples/abel" META-INF
export REFLEXFIT_CLASSPATH=$work/abel.jar
"${submit[@]}" fit --config "$root/examples/abel/abel.conf" --input "$root/examples/abel/data.csv" --output abel >log 2>&1
"${submit[@]}" refit --output abel --status ok --set max-iterations=500 >log 2>&1
"$root/jobs/reflexfit" refit --output abel --status ok >log 2>&1
grep -q '^Fitted [1-9]' log
echo "A plug-in was fitted and refitted on the cluster, and refitted by the launcher."
