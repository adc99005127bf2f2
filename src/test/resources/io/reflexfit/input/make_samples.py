"""Writes the Parquet files beside it, as pandas does."""

import datetime
import os
from pathlib import Path

import pandas as pd

os.chdir(Path(__file__).parent)
line = pd.DataFrame({"x": [1, 2], "y": [3, 6]})
wide = pd.DataFrame({"1": [3, 4], "2": [6, 8]})
arrays = pd.DataFrame({"x": [[1, 2]] * 3, "y": [[3, 6]] * 3, "sigma": [None, [1, 1], []]})

line.assign(date=datetime.date(2024, 3, 21), time=datetime.time(7, 5)).to_parquet("clock.parquet")
line.assign(x=pd.to_timedelta([1500, 60_000], "ms")).to_parquet("elapsed.parquet")
line.set_axis([7, 3]).to_parquet("filtered.parquet")
line.set_axis(pd.Index(["s", "s"], name="sample")).to_parquet("named-index.parquet")
line.to_parquet("brotli.parquet", compression="brotli")
wide.set_axis(["p", "q"]).to_parquet("unnamed-index.parquet")
wide.set_axis(pd.RangeIndex(10, 14, 2)).to_parquet("range-index.parquet", row_group_size=1)
arrays.assign(id=[b"\xff", b"\xfe", b"ok"]).to_parquet("arrays.parquet")
