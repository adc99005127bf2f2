#!/usr/bin/env bash
# Tries the command that pip installs, which has only some of Spark's libraries: command-test.sh COMMAND
# Each line needs another of them.
set -euo pipefail
reflexfit=$1
work=$(mktemp -d)
trap '[[ $? == 0 ]] || cat "$work/log"; rm -rf "$work"' EXIT
cd "$work"

python - <<'PYTHON'
import os
import zipfile

import pandas as pd

os.mkdir("in")
for codec in ("snappy", "gzip", "zstd", "lz4", "brotli"):
    line = pd.DataFrame({"id": codec, "x": [1, 2, 3], "y": [3, 6, 9]})
    line.to_parquet(f"in/{codec}.parquet", compression=codec)
line.assign(id="text").to_csv("in/line.csv.gz", index=False)

table = [["id", "x", "y"], ["book", 1, 3], ["book", 2, 6], ["book", 3, 9]]
cell = '<c r="{}{}" t="inlineStr"><is><t>{}</t></is></c>'.format
rows = [f'<row r="{r}">' + "".join(map(cell, "ABC", [r] * 3, row)) + "</row>" for r, row in enumerate(table, 1)]
office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
main = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
with zipfile.ZipFile("in/line.xlsx", "w") as book:
    book.writestr("[Content_Types].xml", f'<Types><Override PartName="/xl/workbook.xml" ContentType="{main}"/></Types>')
    book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{office}"><sheets><sheet name="s" sheetId="1" r:id="a"/></sheets></workbook>')
    book.writestr("xl/_rels/workbook.xml.rels", '<Relationships><Relationship Id="a" Target="s.xml"/></Relationships>')
    book.writestr("xl/s.xml", f"<worksheet><sheetData>{''.join(rows)}</sheetData></worksheet>")
PYTHON
line=(fit --input in --set model=formula --set 'formula.expression=a*x' --set formula.parameters.a.start=1)
"$reflexfit" "${line[@]}" --output lines --set descent=lbfgs >log 2>&1
grep -Eq '^ +ok +6$' log
grep -q 'compressed with BROTLI, whose codec is not installed' log

{
  "$reflexfit" simulate --days 1 --output radar
  "$reflexfit" fit --config radar/radar.conf --input radar/archive --output run --to 2015-03-01T01:00:00Z
  "$reflexfit" export run --output run.h5
  "$reflexfit" plot run --output run.png
} >log 2>&1

"$reflexfit" --help >log 2>&1
for way in 'fit --master local' watch; do
  # shellcheck disable=SC2086
  if "$reflexfit" $way "${line[@]:1}" --output spark >log 2>&1; then
    exit 1
  fi
  grep -q 'needs Spark' log
done
[[ -f $("$reflexfit" --jar) ]]
echo "The installed command fits, exports and plots without Spark."
