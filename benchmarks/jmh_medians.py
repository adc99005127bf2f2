"""Prints the median of each benchmark's runs, from the JSON results that JMH wrote to a file."""

import json
import statistics
import sys
from pathlib import Path
from typing import Any


def median(metric: dict[str, Any]) -> float:
    return float(statistics.median(run for fork in metric["rawData"] for run in fork))


def main() -> None:
    print("\nMedians")
    for result in json.loads(Path(sys.argv[1]).read_text()):
        name = ".".join(result["benchmark"].split(".")[-2:])
        name += "".join(f" {key}={value}" for key, value in result.get("params", {}).items())
        time = result["primaryMetric"]
        allocated = median(result["secondaryMetrics"]["gc.alloc.rate.norm"])
        print(f"{name:60} {median(time):12,.2f} {time['scoreUnit']} {allocated:14,.0f} bytes")


if __name__ == "__main__":
    main()
