"""Times XGBoost's own batch prediction on one thread, for xgboost-scorer.bench.ts.

Arguments: the model and the rows, both gzipped JSON, and how often the rows repeat in a batch.
It prints its version when ready, then answers each line of input with the seconds that one batch took.
"""

import gzip
import json
import sys
import time

import numpy
import xgboost

model_path, rows_path, repeats = sys.argv[1:]
with gzip.open(model_path) as model_file, gzip.open(rows_path) as rows_file:
    booster = xgboost.Booster(model_file=bytearray(model_file.read()))
    reference = json.load(rows_file)
booster.set_param("nthread", 1)
batch = numpy.array(reference["rows"] * int(repeats), dtype=numpy.float32)
numpy.testing.assert_allclose(booster.inplace_predict(batch), reference["predictions"] * int(repeats), atol=1e-6)

print(xgboost.__version__, flush=True)
for _ in sys.stdin:
    start = time.perf_counter()
    booster.inplace_predict(batch)
    print(time.perf_counter() - start, flush=True)
