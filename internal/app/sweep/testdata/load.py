"""Check that pandas, Polars and DuckDB each load a run and a sweep in one line, with the right types."""

import glob
import json
from pathlib import Path

import duckdb
import pandas
import polars

# A type as pandas, Polars and DuckDB name it. The first depends on the version.
Type = tuple[tuple[str, ...], str, str]
INT32: Type = (("int32",), "Int32", "INTEGER")
INT64: Type = (("int64",), "Int64", "BIGINT")
FLOAT: Type = (("float64",), "Float64", "DOUBLE")
TEXT: Type = (("str", "object"), "String", "VARCHAR")


def check(pattern: str, rows: int, types: dict[str, Type]) -> None:
    in_pandas = pandas.read_parquet(glob.glob(pattern) if "*" in pattern else pattern)
    in_polars = polars.read_parquet(pattern)
    in_duckdb = duckdb.sql(f"from '{pattern}'")
    assert len(in_pandas) == len(in_polars) == len(in_duckdb) == rows > 0, pattern
    duckdb_types = dict(zip(in_duckdb.columns, in_duckdb.types, strict=True))
    for name, (pandas_types, polars_type, duckdb_type) in types.items():
        assert str(in_pandas[name].dtype) in pandas_types, (pattern, name)
        assert str(in_polars[name].dtype) == polars_type, (pattern, name)
        assert str(duckdb_types[name]) == duckdb_type, (pattern, name)


summary = json.loads(Path("run/summary.json").read_text())
packet = {"flow": INT32, "src": INT64, "sent_s": FLOAT, "fate": TEXT, "delay_s": FLOAT, "hops": INT32}
check("run/packets.parquet", summary["sent"], packet)
check("run/nodes.parquet", summary["nodes"], {"node": INT64, "x_m": FLOAT})
packets = polars.read_parquet("run/packets.parquet")
assert packets["delay_s"].null_count() == summary["sent"] - summary["delivered"]
assert polars.read_ipc("arrow/packets.arrow").equals(packets)
assert pandas.read_feather("arrow/packets.arrow").equals(pandas.read_parquet("run/packets.parquet"))

keys = {"routing.protocol": TEXT, "mobility.pause": FLOAT}
check("pause/runs.parquet", 30, keys | {"run": TEXT, "seed": INT64, "sent": INT64, "delivery_ratio": FLOAT})
check("pause/summary.parquet", 6, keys | {"runs": INT64, "delivery_ratio_mean": FLOAT, "delivery_ratio_ci95_low": FLOAT})
sent = int(polars.read_parquet("pause/runs.parquet")["sent"].sum())
check("pause/runs/*/packets.parquet", sent, packet | {"run": TEXT})
assert len(duckdb.sql("from 'pause/runs/*/packets.parquet' join 'pause/runs.parquet' using (run)")) == sent
