# Reads a run into R: Rscript read_run.R runs/quick
run <- commandArgs(trailingOnly = TRUE)[1]

results <- read.csv(file.path(run, "results.csv"))
pooled <- subset(results, market == "all" & volume == "all" & measure %in% c("efficiency", "revenueGapPercent"))
print(xtabs(mean ~ estimator + measure, pooled))

# The efficiency while the estimators are still learning.
curves <- read.csv(file.path(run, "curves.csv"))
early <- aggregate(cbind(bound, squaredError) ~ estimator, subset(curves, departure <= 10), sum)
print(transform(early, efficiency = bound / squaredError))
