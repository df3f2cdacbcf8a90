# Records R's results for the tests of smoothing and ETS:  Rscript record_r.R > r_values.json
suppressMessages(library(forecast))

json <- function(value) {
  if (is.list(value)) {
    items <- vapply(value, json, "")
    if (!length(value)) return("null")
    if (is.null(names(value))) return(paste0("[\n", paste(items, collapse = ",\n"), "\n]"))
    return(paste0("{", paste0('"', names(value), '": ', items, collapse = ", "), "}"))
  }
  words <- if (is.character(value)) paste0('"', value, '"') else sprintf("%.15g", value)
  if (is.logical(value)) words <- tolower(value)
  if (length(value) == 1) words else paste0("[", paste(words, collapse = ", "), "]")
}

# R's multiplicative intervals are left out: they divide by the slope where a season is meant.
holt_winters <- function(series, ...) {
  fit <- HoltWinters(get(series), ...)
  ahead <- predict(fit, 14, prediction.interval = TRUE)
  list(series = series, given = list(...), sse = fit$SSE, last_fitted = tail(fit$fitted[, 1], 3),
       mean = ahead[, "fit"], upper = if (fit$seasonal == "additive") ahead[, "upr"] else list())
}

# ets() takes no initial states, so its filter is called directly. R lists the latest season first.
filtered <- function(error, trend, season) {
  kind <- substr(trend, 1, 1)
  damped <- nchar(trend) == 2
  given <- list(alpha = 0.4, start_level = 120)
  if (kind != "N") given[c("beta", "start_slope")] <- list(0.05, if (kind == "A") 1.5 else 1.01)
  if (damped) given$phi <- 0.9
  wave <- c(-9, -5, 7, 4, -3, 10, 20, 19, 8, -8, -24, -19)
  if (season != "N") given[c("gamma", "start_season")] <- list(0.2, if (season == "A") wave else 1 + wave / 100)
  run <- forecast:::pegelsresid.C(
    AirPassengers, if (season == "N") 1 else 12, c(120, given$start_slope, rev(given$start_season)),
    error, kind, season, damped, given$alpha, given$beta, given$gamma, given$phi, 1)
  list(model = paste0(error, trend, season), given = given, loglik = -run$lik / 2,
       last_residuals = tail(run$e, 3))
}

estimated <- function(series, model, ...) {
  fit <- ets(get(series), model, ...)
  ahead <- forecast(fit, h = 14, level = 95)
  start <- fit$initstate
  given <- c(as.list(fit$par[intersect(c("alpha", "beta", "gamma", "phi"), names(fit$par))]),
             start_level = start[["l"]])
  if ("b" %in% names(start)) given$start_slope <- start[["b"]]
  if ("s1" %in% names(start)) given$start_season <- rev(tail(start, 12))
  list(series = series, model = fit$method, given = given, loglik = fit$loglik, aicc = fit$aicc,
       sigma2 = fit$sigma2, mean = ahead$mean, upper = ahead$upper[, 1])
}

models <- expand.grid(error = c("A", "M"), trend = c("N", "A", "Ad", "M", "Md"),
                      season = c("N", "A", "M"), stringsAsFactors = FALSE)
cat(json(list(
  versions = paste(R.version.string, "forecast", packageVersion("forecast")),
  holt_winters = list(
    holt_winters("USAccDeaths", alpha = 0.5, beta = 0.1, gamma = 0.3),
    holt_winters("co2", alpha = 0.5, beta = 0.01, gamma = 0.5),
    holt_winters("nottem", alpha = 0.2, beta = FALSE, gamma = 0.3),
    holt_winters("AirPassengers", alpha = 0.3, beta = 0.05, gamma = 0.8, seasonal = "multiplicative"),
    holt_winters("UKDriverDeaths", alpha = 0.3, beta = FALSE, gamma = 0.2, seasonal = "multiplicative"),
    holt_winters("USAccDeaths", alpha = 0.5, beta = 0.1, gamma = 0.3, l.start = 9500, b.start = -20,
                 s.start = 100 * (1:12 - 6.5)),
    holt_winters("LakeHuron", alpha = 0.5, beta = 0.2, gamma = FALSE),
    holt_winters("lh", alpha = 0.3, beta = FALSE, gamma = FALSE)),
  holt_winters_estimated = list(
    holt_winters("co2", seasonal = "additive"),
    holt_winters("USAccDeaths", seasonal = "additive"),
    holt_winters("AirPassengers", seasonal = "multiplicative"),
    holt_winters("LakeHuron", gamma = FALSE)),
  ets_filtered = unname(Map(filtered, models$error, models$trend, models$season)),
  ets_estimated = list(
    estimated("lh", "ANN"), estimated("lh", "MNN"),
    estimated("LakeHuron", "AAN", damped = TRUE), estimated("LakeHuron", "MAN", damped = FALSE),
    estimated("USAccDeaths", "ANA"), estimated("USAccDeaths", "MAA", damped = TRUE),
    estimated("AirPassengers", "MAM", damped = FALSE), estimated("AirPassengers", "MAM", damped = TRUE),
    estimated("UKDriverDeaths", "MNM"))
)), "\n", sep = "")
