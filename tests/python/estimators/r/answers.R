# Writes the simulated samples in this folder, and R's answers for them, so that tests need no R.
# Run from this folder: Rscript answers.R   (needs survival and jsonlite)

library(survival)
set.seed(90)

statuses <- c("none", "partial", "complete", "boosted")
draw <- function(levels, n, ...) factor(sample(levels, n, replace = TRUE, ...), levels)
keep <- function(data, name) write.csv(data, paste0(name, ".csv"), row.names = FALSE, quote = FALSE)
expand <- function(data, counts) data[rep(seq_len(nrow(data)), counts), ]
estimates <- function(fit) {
  errors <- sqrt(diag(vcov(fit)))
  sapply(names(coef(fit)), function(name) c(coef(fit)[[name]], errors[[name]]), simplify = FALSE)
}

# Matched sets with one to four controls.
sizes <- sample(2:5, 150, replace = TRUE)
matched <- data.frame(set_id = rep(seq_along(sizes), sizes), is_case = +(sequence(sizes) == 1))
matched$status <- draw(statuses, nrow(matched))
matched$status[matched$is_case == 1] <- draw(statuses, length(sizes), prob = c(8, 5, 2, 1))
keep(matched, "matched")
logit <- clogit(is_case ~ status + strata(set_id), matched)

# Heavily tied follow-up from day 0, in which the effect of one status wears off.
n <- 300
cases <- data.frame(
  status = draw(statuses, n), age = draw(c(50, 60, 70), n),
  comorbidity = draw(c("no", "yes"), n), department = draw(c("01", "2A", "75", "974"), n),
  people = sample(1:4, n, replace = TRUE)
)
rate <- with(cases, 0.04 * c(1, 0.8, 0.5, 0.3)[status] * c(1, 1.5, 2)[age] * c(1, 2)[comorbidity])
onset <- floor(rweibull(n, ifelse(cases$status == "complete", 1.3, 1), 1 / rate))
end <- pmin(15, sample(0:40, n, replace = TRUE))
cases$days <- pmin(onset, end)
cases$is_event <- +(onset <= end)
keep(cases, "cases")
cox <- coxph(
  Surv(days, is_event) ~ status + age + comorbidity + department, expand(cases, cases$people),
  ties = "efron", control = coxph.control(eps = 1e-11)
)
zph <- cox.zph(cox, transform = "identity", terms = FALSE)$table

# 300 rows over 90 departments: many have one row, and some have no event.
departments <- sprintf("%02d", 1:90)
sparse_cases <- transform(cases, department = droplevels(draw(departments, n)), people = 1)
keep(sparse_cases, "sparse_cases")
# R warns of infinite coefficients, and follows them far enough for the others to settle.
sparse_cox <- suppressWarnings(coxph(
  Surv(days, is_event) ~ status + age + comorbidity + department, sparse_cases,
  ties = "efron", control = coxph.control(eps = 1e-11, iter.max = 100, toler.chol = 1e-15)
))

stays <- data.frame(
  variant = draw(c("delta", "omicron"), n), status = draw(statuses, n),
  department = draw(c("01", "2A", "75", "974"), n), stays = sample(1:4, n, replace = TRUE)
)
log_days <- with(stays, 2 - 0.4 * (variant == "omicron") - c(0, 0.1, 0.2, 0.3)[status])
duration <- pmax(0.5, round(exp(log_days + 0.5 * rlogis(n))))
open <- sample(1:30, n, replace = TRUE)
stays$days <- pmin(duration, open)
stays$is_ended <- +(duration <= open)
keep(stays, "stays")
sparse_stays <- transform(stays, department = droplevels(draw(departments, n)), stays = 1)
keep(sparse_stays, "sparse_stays")
durations <- function(data) {
  fit <- survreg(
    Surv(days, is_ended) ~ variant + status + department, expand(data, data$stays),
    dist = "loglogistic", control = survreg.control(rel.tolerance = 1e-12, maxiter = 100)
  )
  list(estimates = estimates(fit), scale = fit$scale, loglike = fit$loglik[2])
}

jsonlite::write_json(
  list(
    versions = paste0(R.version.string, ", survival ", packageVersion("survival")),
    matched = list(estimates = estimates(logit)),
    cases = list(estimates = estimates(cox), zph = as.list(zph[, "p"]), loglike = cox$loglik[2]),
    sparse_cases = list(estimates = estimates(sparse_cox)[1:6]),
    stays = durations(stays),
    sparse_stays = durations(sparse_stays)
  ),
  "answers.json", digits = 12, auto_unbox = TRUE, pretty = TRUE
)
