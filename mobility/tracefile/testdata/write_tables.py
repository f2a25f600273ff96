"""Save one small trace into the given folder, in the ways that notebooks save tables."""

import sys
from pathlib import Path

import duckdb
import pandas as pd  # type: ignore[import-untyped]
import polars as pl

folder = Path(sys.argv[1])
walk = {
    "id": ["car", "car", "car", "bus", "bus"],
    "time": [0, 10, 20, 0, 20],
    "x": [100.0, 100.0, 200.0, 400.0, 400.0],
    "y": [200.0, 200.0, 200.0, 400.0, 600.0],
}
plain = pd.DataFrame(walk)
elapsed = pd.to_timedelta(plain["time"], unit="s")
stamped = plain.assign(
    time=pd.Timestamp("2024-03-31 01:59:55.5", tz="Europe/Zurich") + elapsed
)

plain.to_csv(folder / "pandas.csv.gz")
stamped.to_csv(folder / "pandas-stamped.csv", sep=";", decimal=",", encoding="utf-16")
plain.to_feather(folder / "pandas.arrow")
plain.set_index(["id", "time"]).to_parquet(folder / "pandas-indexed.parquet")
plain.astype({"id": "category", "x": "float32"}).to_parquet(
    folder / "pandas-groups.parquet", row_group_size=2
)
plain.assign(time=elapsed).to_parquet(folder / "pandas-elapsed.parquet")
plain.assign(notes=[[{"a": 1}]] * 5).to_parquet(
    folder / "pandas-nested.parquet", data_page_version="2.0"
)
stamped.to_parquet(folder / "pandas-stamped.parquet", compression="gzip")
stamped.to_parquet(
    folder / "spark-stamped.parquet", use_deprecated_int96_timestamps=True
)

for codec in ("none", "snappy", "gzip", "brotli", "lz4", "zstd"):
    plain.to_parquet(folder / f"pyarrow-{codec}.parquet", compression=codec)
for text, whole in (
    ("DELTA_BYTE_ARRAY", "DELTA_BINARY_PACKED"),
    ("DELTA_LENGTH_BYTE_ARRAY", "BYTE_STREAM_SPLIT"),
):
    for pages in ("1.0", "2.0"):
        plain.to_parquet(
            folder / f"pyarrow-{text}-{pages}.parquet",
            use_dictionary=False,
            data_page_version=pages,
            column_encoding={"id": text, "time": whole, "x": "BYTE_STREAM_SPLIT"},
        )
for codec in ("snappy", "gzip", "brotli", "lz4", "zstd"):
    duckdb.sql(
        f"copy plain to '{folder / f'duckdb-{codec}.parquet'}' (parquet_version v2, compression {codec})"
    )

frame = pl.DataFrame(walk)
frame.write_parquet(folder / "polars-lz4.parquet", compression="lz4")
frame.write_parquet(folder / "polars.parquet")
frame.with_columns(
    pl.col("id").cast(pl.Categorical), time=pl.duration(seconds="time", time_unit="ms")
).write_parquet(folder / "polars-elapsed.parquet")

duckdb.sql(
    "select id, time '10:00:00' + to_seconds(time) as time, x::decimal(9, 2) as x, y::decimal(30, 3) as y from plain"
).write_parquet(str(folder / "duckdb.parquet"))
