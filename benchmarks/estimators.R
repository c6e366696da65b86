# Times one of R's stock fits for estimators.py, and prints the time and the estimates as JSON.
# Usage: Rscript estimators.R poisson|logit|cox DATA.csv
# Reading the data is not timed. The first level of each factor is its reference.

library(survival)

arguments <- commandArgs(trailingOnly = TRUE)
data <- data.table::fread(arguments[2], stringsAsFactors = TRUE)

seconds <- system.time({
  fit <- switch(arguments[1],
    poisson = glm(events ~ stratum + term + offset(log(person_days)), poisson, data),
    logit = clogit(is_case ~ status + strata(set_id), data),
    cox = coxph(
      Surv(days, is_event) ~ status + age + sex + department + week + comorbidity, data,
      ties = "efron"
    )
  )
  errors <- sqrt(diag(vcov(fit)))
})[["elapsed"]]

wanted <- grep("^(term|status)", names(errors), value = TRUE)
estimates <- lapply(wanted, function(name) c(coef(fit)[[name]], errors[[name]]))
names(estimates) <- sub("^(term|status)", "", wanted)
version <- paste0("R ", getRversion(), ", survival ", packageVersion("survival"))
cat(jsonlite::toJSON(
  list(seconds = seconds, estimates = estimates, version = version, blas = sessionInfo()$BLAS),
  digits = NA, auto_unbox = TRUE
))
