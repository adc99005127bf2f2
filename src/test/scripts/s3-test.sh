#!/usr/bin/env bash
# Runs a job through S3A on a SeaweedFS of its own, kills it and resumes it: s3-test.sh SPARK_HOME
# It needs Spark 4.1, and `weed` on the PATH. Everything stays on loopback.
# shellcheck source=src/test/scripts/common.sh
source "$(dirname "$0")/common.sh"

port=${S3_TEST_PORT:-19330} # and the next three, and those 10,000 higher
files=http://127.0.0.1:$((port + 2))/buckets/lab
store() { curl --silent --fail --noproxy '*' -H 'Accept: application/json' "$@"; }
names() { store "$files/$1/?limit=10000" | grep -o '"FullPath":"[^"]*' | sed 's#.*/##'; }

unset "${!AWS_@}"
echo '{"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
  "credentials": [{"accessKey": "dummy", "secretKey": "dummy-secret"}]}]}' >s3.json
mkdir store
weed server -dir=store -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false -master.volumeSizeLimitMB=64 \
  -volume.max=20 -master.port="$port" -volume.port=$((port + 1)) -filer.port=$((port + 2)) \
  -s3 -s3.port=$((port + 3)) -s3.port.iceberg=0 -s3.config=s3.json \
  -filer.localSocket="$work/filer.sock" -s3.localSocket="$work/s3.sock" >weed.log 2>&1 &
server=$!

curves=20000
make_curves $curves
for file in in/*.csv; do
  await $server store -F "file=@$file" "$files/$file"
done

# The keys are only in the environment, from which Spark takes them and this provider does not.
export AWS_ACCESS_KEY_ID=dummy AWS_SECRET_ACCESS_KEY=dummy-secret AWS_EC2_METADATA_DISABLED=true
export AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null
submit=("$root/jobs/reflexfit-submit" --master 'local[2]' --conf spark.ui.enabled=false
  --driver-class-path "$("$scripts/libraries/class-path" s3)")
for setting in "endpoint=http://127.0.0.1:$((port + 3))" endpoint.region=us-east-1 path.style.access=true \
  aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider input.stream.type=classic; do
  submit+=(--conf "spark.hadoop.fs.s3a.$setting")
done
job=("${submit[@]}" -- "${fit[@]}" --input 's3a://lab/in/*.csv' --output s3a://lab/run)

has_learned() { names run/memory | grep -q memory-000000003; }
"${job[@]}" >log 2>&1 &
driver=$!
await $driver has_learned
kill -9 $driver
wait $driver 2>/dev/null || true
"${job[@]}" >log 2>&1
resumed $curves log

mkdir -p run/fits
for name in $(names run/fits); do
  store "$files/run/fits/$name" >"run/fits/$name"
done
cmp <(rows embedded) <(rows run)
echo "After a kill and a resume on S3, the rows are the embedded run's."

"${submit[@]}" -- report s3a://lab/run >log 2>&1
echo "A command that starts no Spark context found the store's keys too."
