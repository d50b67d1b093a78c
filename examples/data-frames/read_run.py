"""Reads a run into pandas: python3 read_run.py runs/quick"""
import sys
from pathlib import Path

import pandas as pd

run = Path(sys.argv[1])

results = pd.read_csv(run / "results.csv")
pooled = results.query("market == 'all' and volume == 'all'")
print(pooled.pivot_table(index="estimator", columns="measure", values="mean")[["efficiency", "revenueGapPercent"]])

# The efficiency while the estimators are still learning.
curves = pd.read_csv(run / "curves.csv").dropna(subset="bound")
early = curves.query("departure <= 10").groupby("estimator")[["bound", "squaredError"]].sum()
print((early.bound / early.squaredError).rename("first ten departures"))
