# Records R's side of `refts crosscheck`. It needs R and its forecast package:
#
#   Rscript tests/verify/crosscheck/record.R > refts/verify/crosscheck/r_values.json
#
# Each record gives the arguments of a function of refts.numeric, and R's values for parts of its
# result (see recorded.py). Where conventions differ, R's value is converted here.
suppressMessages(library(forecast))

# A vector of length 1 is a number, unless it is wrapped in I().
json <- function(value) {
  if (is.list(value)) {
    value <- Filter(Negate(is.null), value)
    return(paste0("{", paste0('"', names(value), '": ', vapply(value, json, ""), collapse = ", "), "}"))
  }
  words <- if (is.character(value)) sprintf('"%s"', value) else if (is.logical(value)) tolower(value) else
    ifelse(is.na(value), "null", sprintf("%.15g", as.numeric(value)))
  if (length(value) == 1 && !inherits(value, "AsIs")) words else paste0("[", paste(words, collapse = ", "), "]")
}

records <- character()
record <- function(method, label, arguments, values, tolerance = "rounding") {
  if (!is.list(values)) values <- setNames(list(values), "")
  records <<- c(records, json(list(
    method = method, tolerance = tolerance, label = label, arguments = arguments, values = values)))
}
under <- function(path, values) setNames(as.list(values), paste0(path, ".", names(values)))
ahead <- function(h, ...) under(sprintf("forecast(%d)", h), list(...))
plain <- function(name) as.numeric(get(name))

# Description and decomposition

for (name in c("lh", "LakeHuron", "AirPassengers")) {
  x <- plain(name)
  lags <- list(x = name, nlags = 15)
  record("acvf", name, lags, acf(x, 15, "covariance", plot = FALSE)$acf)
  record("acf", name, list(x = name), acf(x, plot = FALSE)$acf)
  record("pacf", name, lags, c(1, pacf(x, 15, plot = FALSE)$acf))
  spectrum <- spec.pgram(x, taper = 0, detrend = FALSE, demean = TRUE, fast = FALSE, plot = FALSE)
  record("periodogram", name, list(x = name),
         list(omega = 2 * pi * spectrum$freq, density = spectrum$spec / (2 * pi)))
  record("kpss", name, list(x = name, nlags = 3), urca::ur.kpss(x, use.lag = 3)@teststat)
}
for (order in c(3, 4, 12)) record("moving_average", order, list(x = "lh", order = order), ma(lh, order))
for (model in c("additive", "multiplicative")) {
  parts <- decompose(USAccDeaths, model)
  record("decompose", model, list(x = "USAccDeaths", period = 12, model = model),
         list(coefficients = parts$figure, remainder = parts$random))
}
for (lag in c(1, 4)) for (order in 1:2) {
  label <- sprintf("lag %d, order %d", lag, order)
  start <- sqrt(seq_len(lag * order))
  record("difference", label, list(x = "lh", lag = lag, order = order), diff(lh, lag, order))
  record("undifference", label, list(y = lh[1:20], start = I(start), lag = lag, order = order),
         diffinv(lh[1:20], lag, order, start))
}
for (power in c(0, 0.5, -1)) {
  record("box_cox", power, list(x = "lh", power = power), BoxCox(lh, power))
  record("inverse_box_cox", power, list(y = lh / 4, power = power), InvBoxCox(lh / 4, power))
}
waves <- fourier(USAccDeaths, 2)
record("trend_terms", "harmonics", list(n = 72, degree = 0, period = 12, harmonics = 2),
       list(sin1 = waves[, 1], cos1 = waves[, 2], sin2 = waves[, 3], cos2 = waves[, 4]))
times <- data.frame(t = 1:78, month = factor(rep(1:12, length.out = 78)))
fit <- lm(plain("USAccDeaths") ~ t + I(t^2) + month, times[1:72, ], contrasts = list(month = "contr.sum"))
table <- coef(summary(fit))
rownames(table) <- c("intercept", "t", "t^2", paste0("season", 1:11))
record("fit_trend", "USAccDeaths", list(x = "USAccDeaths", degree = 2, period = 12), c(
  under("params", table[, 1]), under("se", table[, 2]), aic = AIC(fit),
  ahead(6, upper = predict(fit, times[73:78, ], interval = "prediction")[, "upr"])))

# Tests of residuals

outcome <- function(test) list(statistic = test$statistic, p_value = test$p.value)
for (name in c("lh", "LakeHuron")) {
  e <- diff(plain(name))
  portmanteau <- list(x = e, lags = 10, fitdf = 2)
  record("box_pierce", name, portmanteau, outcome(Box.test(e, 10, "Box-Pierce", 2)))
  record("ljung_box", name, portmanteau, outcome(Box.test(e, 10, "Ljung-Box", 2)))
  record("zero_mean_test", name, list(errors = e, law = "student"), outcome(t.test(e)))
  record("shapiro_wilk", name, list(x = e), outcome(shapiro.test(e)))
}

# ARMA theory

models <- list(list(0.5, numeric()), list(numeric(), -0.8), list(c(1, -0.5), numeric()),
               list(0.7, 0.4), list(c(0.5, -0.3), c(0.4, 0.2)), list(c(0, 0, 0, 0.6), -0.4))
for (model in models) {
  phi <- model[[1]]
  theta <- model[[2]]
  label <- sprintf("([%s], [%s])", toString(phi), toString(theta))
  given <- list(phi = I(phi), theta = I(theta))
  rho <- ARMAacf(phi, theta, 12)
  record("arma_acf", label, c(given, nlags = 12), rho)
  record("arma_pacf", label, c(given, nlags = 12), c(1, ARMAacf(phi, theta, 12, pacf = TRUE)))
  record("psi_weights", label, c(given, n = 13), c(1, ARMAtoMA(phi, theta, 12)))
  record("pi_weights", label, c(given, n = 13), c(1, ARMAtoMA(-theta, -phi, 12)))
  # The variance of the first state, in the filter that arima() uses, is that of the process.
  variance <- makeARIMA(phi, theta, numeric(), SSinit = "Rossignol2011")$Pn[1, 1]
  record("arma_acvf", label, c(given, nlags = 12), variance * rho)
  table <- acf2AR(rho)
  record("durbin_levinson", label, list(gamma = rho), list(phi = table[12, ], partials = diag(table)))
  # After 240 values, R's exact forecast and the two forms differ by less than rounding.
  fit <- arima(plain("nottem"), c(length(phi), 0, length(theta)), fixed = c(phi, theta, 49), transform.pars = FALSE)
  future <- predict(fit, 6)
  record("arma_forecast", label, c(given, x = "nottem", h = 6, sigma2 = fit$sigma2, mean = 49),
         list(mean = future$pred, se = future$se))
  before <- predict(Arima(plain("nottem")[-240], model = fit), 7)$pred
  record("update_forecast", label,
         list(forecasts = before, psi = c(1, ARMAtoMA(phi, theta, 6)), observed = nottem[240]), future$pred)
}
for (name in c("lh", "LakeHuron")) {
  fit <- ar.yw(plain(name), aic = FALSE, order.max = 3)
  record("yule_walker", name, list(x = name, p = 3), list(phi = fit$ar, corrected_sigma2 = fit$var.pred))
  density <- spec.ar(fit, n.freq = 9, plot = FALSE)
  record("arma_spectrum", name, list(phi = fit$ar, theta = I(numeric()), omega = 2 * pi * density$freq,
                                     sigma2 = fit$var.pred), density$spec / (2 * pi))
}

# SARIMA

sarima <- function(name, order, seasonal = NULL, method = "CSS-ML", drift = FALSE, fixed = NULL, x = name) {
  y <- if (is.character(x)) get(x) else x
  # Transformed parameters would cost the standard errors their fourth digit.
  fit <- arima(y, order, if (is.null(seasonal)) c(0, 0, 0) else seasonal, method = method, fixed = fixed,
               xreg = if (drift) cbind(drift = seq_along(y)), transform.pars = FALSE,
               optim.control = list(reltol = 1e-14, maxit = 1000))
  fit$call$xreg <- NULL
  fit$named <- setNames(fit$coef, sub("intercept", "mean", names(fit$coef)))
  fit$label <- sprintf("%s (%s)(%s) %s", name, toString(order), toString(seasonal), method)
  fit$arguments <- list(x = x, order = order, seasonal = if (length(seasonal)) c(seasonal, 12), method = method,
                        drift = drift, convention = "R", fixed = if (any(!fit$mask)) as.list(fit$named[!fit$mask]))
  fit
}
gapped <- replace(plain("lh"), c(27, 28, 41), NA)
for (fit in list(sarima("lh", c(1, 0, 1), fixed = c(0.5, 0.2, 2.4)),
                 sarima("gaps", c(2, 0, 1), fixed = c(0.5, -0.2, 0.3, 2.4), x = gapped),
                 sarima("nottem", c(1, 0, 0), c(1, 0, 1), fixed = c(0.3, 0.8, -0.4, 49)))) {
  future <- predict(fit, 14)
  record("fit_sarima", fit$label, fit$arguments, c(
    list(loglik = fit$loglik, sigma2 = fit$sigma2, "residuals.tail(24)" = tail(fit$residuals, 24)),
    ahead(14, mean = future$pred, se = future$se)))
}
for (fit in list(sarima("lh", c(1, 0, 0)), sarima("LakeHuron", c(1, 0, 1)), sarima("gaps", c(1, 0, 0), x = gapped),
                 sarima("LakeHuron", c(2, 0, 0), drift = TRUE), sarima("lh", c(3, 0, 0), fixed = c(NA, 0, NA, NA)),
                 sarima("lh", c(1, 0, 1), method = "CSS"), sarima("nottem", c(1, 0, 0), c(2, 1, 0)),
                 sarima("USAccDeaths", c(0, 1, 1), c(0, 1, 1)))) {
  free <- fit$named[fit$mask]
  record("fit_sarima", fit$label, fit$arguments, c(
    under("params", free), under("se", setNames(sqrt(diag(fit$var.coef)), names(free))),
    sigma2 = fit$sigma2), "optimiser")
  record("fit_sarima", fit$label, fit$arguments, list(loglik = fit$loglik), "as likely")
}
fit <- Arima(lh, c(1, 0, 1), fixed = c(0.5, 0.2, NA), transform.pars = FALSE, optim.control = list(reltol = 1e-14))
call <- list(method = "fit_sarima", arguments = list(x = "lh", order = c(1, 0, 1), fixed = list(ar1 = 0.5, ma1 = 0.2)))
record("criteria", "lh", list(fit = call), fit[c("aic", "aicc", "bic")])
for (name in c("lh", "LakeHuron", "AirPassengers", "nottem", "USAccDeaths", "co2")) {
  x <- get(name)
  seasonal <- if (frequency(x) > 1) nsdiffs(x) else 0
  record("choose_differences", name, list(x = name, period = frequency(x)),
         c(ndiffs(if (seasonal) diff(x, 12) else x), seasonal))
}
# R's likelihood of a differenced series is approximate, so the criteria are those of the differences.
for (name in c("lh", "LakeHuron", "USAccDeaths")) {
  x <- get(name)
  chosen <- auto.arima(x, approximation = FALSE)$arma
  w <- if (chosen[7]) diff(x, 12) else x
  w <- if (chosen[6]) diff(w) else w
  fit <- Arima(w, c(chosen[1], 0, chosen[2]), c(chosen[3], 0, chosen[4]), include.mean = length(w) == length(x))
  record("select_sarima", name, list(x = name, period = frequency(x)),
         list(aicc.penalised = -fit$aicc / 2), "as likely")
}

# Exponential smoothing

smoothed <- function(method, name, arguments, fit, intervals = fit$seasonal == "additive") {
  future <- predict(fit, 14, prediction.interval = TRUE)
  record(method, paste(name, toString(arguments)), c(x = name, arguments), c(
    list(sse = fit$SSE, "fitted.tail(12)" = tail(fit$fitted[, 1], 12)),
    ahead(14, mean = future[, "fit"], upper = if (intervals) future[, "upr"])))
}
estimated <- function(method, name, arguments, fit) {
  n <- nrow(fit$fitted)
  record(method, name, c(x = name, arguments),
         setNames(list(-n / 2 * log(fit$SSE)), sprintf("sse.profile(%d)", n)), "as likely")
}
for (name in c("lh", "LakeHuron")) {
  x <- get(name)
  # The intervals of Brown's methods assume a trend plus noise, and R's do not.
  smoothed("fit_simple_smoothing", name, list(discount = 0.7), HoltWinters(x, 0.3, FALSE, FALSE), FALSE)
  smoothed("fit_double_smoothing", name, list(discount = 0.7), HoltWinters(x, 1 - 0.7^2, 0.3 / 1.7, FALSE), FALSE)
  smoothed("fit_holt", name, list(alpha = 0.5, beta = 0.2), HoltWinters(x, 0.5, 0.2, FALSE))
  estimated("fit_simple_smoothing", name, list(), HoltWinters(x, beta = FALSE, gamma = FALSE))
  estimated("fit_holt", name, list(), HoltWinters(x, gamma = FALSE))
}
for (name in c("USAccDeaths", "AirPassengers", "co2")) for (seasonal in c("additive", "multiplicative")) {
  constants <- list(alpha = 0.5, beta = 0.1, gamma = 0.3, seasonal = seasonal)
  smoothed("fit_holt_winters", name, constants, HoltWinters(get(name), 0.5, 0.1, 0.3, seasonal))
  estimated("fit_holt_winters", name, list(seasonal = seasonal), HoltWinters(get(name), seasonal = seasonal))
}
fit <- lm(lh ~ t + I(t^2), times[1:48, ], weights = 0.9^(47:0))
record("fit_discounted_regression", "lh", list(x = "lh", discount = 0.9, degree = 2),
       ahead(4, mean = predict(fit, times[49:52, ])))

# ETS. R's log-likelihood lacks a constant, and its seasonal states run from the latest.

full <- function(loglik, n) loglik + n / 2 * (log(n / (2 * pi)) - 1)
wave <- c(-9, -5, 7, 4, -3, 10, 20, 19, 8, -8, -24, -19)
for (error in c("A", "M")) for (trend in c("N", "A", "Ad", "M", "Md")) for (season in c("N", "A", "M")) {
  kind <- substr(trend, 1, 1)
  given <- list(alpha = 0.4, beta = if (kind != "N") 0.05, gamma = if (season != "N") 0.2,
                phi = if (nchar(trend) == 2) 0.9, start_level = 120, start_slope = switch(kind, A = 1.5, M = 1.01),
                start_season = switch(season, A = wave, M = 1 + wave / 100))
  # ets() takes no initial states, so its filter is called directly.
  run <- forecast:::pegelsresid.C(
    AirPassengers, if (season == "N") 1 else 12, c(120, given$start_slope, rev(given$start_season)),
    error, kind, season, nchar(trend) == 2, given$alpha, given$beta, given$gamma, given$phi, 1)
  model <- paste0(error, trend, season)
  record("fit_ets", model, c(x = "AirPassengers", model = model, period = 12, given),
         list(loglik = full(-run$lik / 2, 144), "residuals.tail(4)" = tail(run$e, 4)))
}
for (case in list(c("lh", "ANN"), c("lh", "MNN"), c("LakeHuron", "AAdN"), c("LakeHuron", "MAN"),
                  c("USAccDeaths", "ANA"), c("USAccDeaths", "MAdA"), c("UKDriverDeaths", "MNM"))) {
  x <- get(case[1])
  fit <- ets(x, sub("d", "", case[2]), damped = grepl("d", case[2]))
  call <- list(x = case[1], model = case[2], period = frequency(x))
  record("fit_ets", toString(case), call, list(loglik = full(fit$loglik, length(x))), "as likely")
  states <- fit$initstate
  given <- c(as.list(fit$par[intersect(c("alpha", "beta", "gamma", "phi"), names(fit$par))]), list(
    start_level = states[["l"]], start_slope = if ("b" %in% names(states)) states[["b"]],
    start_season = if (frequency(x) > 1) rev(tail(states, 12))))
  fit$sigma2 <- mean(fit$residuals^2)
  future <- forecast(fit, 11, level = 95)
  record("fit_ets", toString(case), c(call, given), ahead(11, mean = future$mean, upper = future$upper))
}
for (name in c("lh", "USAccDeaths", "AirPassengers")) {
  x <- get(name)
  record("fit_ets", paste(name, "ZZZ"), list(x = name, period = frequency(x)),
         list(aicc.penalised = full(-ets(x)$aicc / 2, length(x))), "as likely")
}

# BATS and TBATS at R's estimates. Its cosine states come before its sine states.

numbered <- function(prefix, values) if (length(values)) setNames(as.list(values), paste0(prefix, seq_along(values)))
state_space <- function(name, fit) {
  trigonometric <- !is.null(fit$k.vector)
  first <- 1 + !is.null(fit$beta)
  initial <- fit$seed.states[1:first]
  for (size in if (trigonometric) 2 * fit$k.vector else fit$seasonal.periods) {
    states <- fit$seed.states[first + 1:size]
    initial <- c(initial, if (trigonometric) t(matrix(states, ncol = 2)) else rev(states))
    first <- first + size
  }
  fixed <- c(list(alpha = fit$alpha, beta = fit$beta, phi = fit$damping.parameter, lambda = fit$lambda),
             numbered("gamma_", fit$gamma.values), numbered("gamma1_", fit$gamma.one.values),
             numbered("gamma2_", fit$gamma.two.values),
             numbered("ar", fit$ar.coefficients), numbered("ma", fit$ma.coefficients))
  future <- forecast(fit, 14, level = 95)
  n <- length(fit$y)
  if (!trigonometric && length(fit$seasonal.periods) > 1 && length(fit$ma.coefficients))
    fit$likelihood <- n * log(sum(fit$errors^2))  # the one that R reports here is not that of its errors
  record(if (trigonometric) "fit_tbats" else "fit_bats", paste(name, as.character(fit)),
         list(x = name, periods = I(fit$seasonal.periods), harmonics = if (trigonometric) I(fit$k.vector),
              fixed = fixed, initial = initial),
         c(list(loglik = full(-fit$likelihood / 2, n), "residuals.tail(12)" = tail(as.numeric(fit$errors), 12)),
           ahead(14, mean = future$mean, upper = if (!trigonometric || is.null(fit$beta)) future$upper)))
}
given_tbats <- function(name, ...) state_space(name, forecast:::fitSpecificTBATS(plain(name), ...))
given_bats <- function(name, ...) state_space(name, forecast:::fitSpecificBATS(plain(name), ...))
given_tbats("USAccDeaths", FALSE, FALSE, FALSE, 12, 5)
given_tbats("AirPassengers", TRUE, TRUE, TRUE, 12, 3)
given_tbats("nottem", FALSE, FALSE, FALSE, c(5.5, 12), c(1, 2), ar.coefs = 0.1, ma.coefs = 0.1)
given_bats("USAccDeaths", FALSE, TRUE, TRUE, 12)
given_bats("AirPassengers", TRUE, TRUE, FALSE, 12, ar.coefs = 0.1)
given_bats("nottem", FALSE, FALSE, FALSE, c(4, 12), ma.coefs = 0.1)
for (method in c("bats", "tbats")) {
  fit <- get(method)(USAccDeaths, use.parallel = FALSE)
  # R does not count the variance.
  record(paste0("fit_", method), "USAccDeaths", list(x = "USAccDeaths", periods = I(12)),
         list(aic.penalised = full(-fit$AIC / 2, 72) - 1), "as likely")
}

versions <- list(R = as.character(getRversion()), forecast = as.character(packageVersion("forecast")))
cat('{"format": 1, "versions": ', json(versions), ', "records": [\n', paste(records, collapse = ",\n"), "\n]}\n", sep = "")
