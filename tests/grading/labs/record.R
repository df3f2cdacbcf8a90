# Works both labs as a student would in R:  Rscript record.R variants.csv > r_answers.csv
# "base" keeps to R's own functions, and "forecast" uses that package where it has one.
suppressMessages(library(forecast))

years <- function(series, first, last) window(series, first, c(last, frequency(series)))
following <- function(series, x, h) series[length(x) + seq_len(h)]
rmse <- function(actual, ahead) sqrt(mean((actual - ahead)^2))
yes_no <- function(truth) if (truth) "yes" else "no"

sarima <- function(x, seasonal, tool) {
  (if (tool == "base") arima else Arima)(x, order = c(1, 0, 0), seasonal = seasonal)
}
bound <- function(fit, h, level, side, tool) {
  if (tool != "base") return(forecast(fit, h, level = level)[[if (side > 0) "upper" else "lower"]][h])
  ahead <- predict(fit, h)
  ahead$pred[h] + side * qnorm(0.5 + level / 200) * ahead$se[h]
}

nottingham <- list(
  function(d, tool) {
    x <- years(nottem, 1920, d$last)
    list(mean(x), acf(x, 24, plot = FALSE)$acf[d$h + 1], decompose(x)$figure[7])
  },
  function(d, tool) {
    w <- diff(years(nottem, 1920, d$last), 12)
    rho <- acf(w, 12, plot = FALSE)$acf
    list(rho[2], rho[13], pacf(w, 24, plot = FALSE)$acf[d$h], qnorm(0.975) / sqrt(length(w)),
         yes_no(Box.test(w, 12, "Ljung-Box")$p.value < 0.05))
  },
  function(d, tool) {
    x <- years(nottem, 1920, d$last)
    fit <- sarima(x, c(2, 1, 0), tool)
    e <- residuals(fit)
    ahead <- predict(fit, 24)$pred
    list(coef(fit)["ar1"], coef(fit)["sar2"], sqrt(fit$var.coef["sar2", "sar2"]), fit$sigma2,
         fit$loglik, fit$aic, Box.test(e, d$lags)$statistic,
         Box.test(e, d$lags, "Ljung-Box", fitdf = if (tool == "base") 0 else 3)$p.value,
         shapiro.test(e)$p.value, ahead[d$h], bound(fit, d$h, 80, 1, tool),
         rmse(following(nottem, x, 24), ahead))
  },
  function(d, tool) {
    fit <- sarima(years(nottem, 1920, d$last), c(1, 1, 1), tool)
    z <- coef(fit)["sar1"] / sqrt(fit$var.coef["sar1", "sar1"])
    list(coef(fit)["sma1"], 2 * pnorm(-abs(z)), BIC(fit), bound(fit, 12, 95, -1, tool))
  }
)

# The constants, the one-step errors, the last states and 12 forecasts, from either tool.
smoothed <- function(fit) {
  if (inherits(fit, "HoltWinters")) {
    return(list(alpha = fit$alpha, gamma = fit$gamma, errors = residuals(fit), states = coef(fit),
                ahead = predict(fit, 12)))
  }
  list(alpha = fit$model$par["alpha"], gamma = fit$model$par["gamma"], errors = fit$x - fit$fitted,
       states = tail(fit$model$states, 1), ahead = fit$mean)
}
simple <- function(x, tool, ...) {
  smoothed(if (tool == "base") HoltWinters(x, beta = FALSE, gamma = FALSE, ...) else ses(x, 12, ...))
}

smoothing <- list(
  function(d, tool) {
    x <- years(LakeHuron, 1875, d$last)
    fit <- simple(x, tool, alpha = d$a)
    list(fit$ahead[1], sum(fit$errors^2), rmse(following(LakeHuron, x, 5), fit$ahead[1:5]))
  },
  function(d, tool) {
    fit <- simple(log(years(UKDriverDeaths, 1969, d$last)), tool)
    list(fit$alpha, exp(fit$ahead[1]), yes_no(acf(fit$errors, 12, plot = FALSE)$acf[13] > 0.2))
  },
  function(d, tool) {
    method <- if (tool == "base") function(...) HoltWinters(..., gamma = FALSE) else holt
    fit <- smoothed(method(LakeHuron, alpha = d$a, beta = d$b))
    list(fit$states[1], fit$states[2], fit$ahead[d$h])
  },
  function(d, tool) {
    # The statement names HoltWinters: hw() fits another model, and stops far from its optimum.
    fit <- smoothed(HoltWinters(years(co2, 1975, d$last)))
    list(fit$alpha, fit$gamma, sum(fit$errors^2), fit$ahead[d$h])
  },
  function(d, tool) {
    x <- years(AirPassengers, 1949, d$last)
    fit <- HoltWinters(x, alpha = d$a, beta = 0.05, gamma = 0.4, seasonal = "multiplicative")
    list(decompose(x, "multiplicative")$figure[7], predict(fit, 12)[d$h])
  },
  function(d, tool) {
    fit <- ets(years(UKDriverDeaths, 1969, d$last), "MNN")
    list(fit$par["alpha"], fit$aic, forecast(fit, 3)$mean[3])
  }
)

labs <- list("lab-nottingham" = nottingham, "lab-smoothing" = smoothing)
variants <- read.csv(commandArgs(TRUE)[1])
cat("sheet,student,tool,label,answer\n")
for (row in seq_len(nrow(variants))) for (tool in c("base", "forecast")) {
  d <- variants[row, ]
  answers <- vapply(labs[[d$sheet]][[d$exercise]](d, tool), function(a) format(unname(a), digits = 7), "")
  labels <- paste0(d$exercise, ".", letters[seq_along(answers)])
  cat(paste(d$sheet, d$student, tool, labels, answers, sep = ","), sep = "\n")
}
