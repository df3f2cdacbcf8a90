"""The sheet `programming`, solved with the recursions of the courses and the standard library."""

import math


def autocovariances(x, nlags):
    n, mean = len(x), sum(x) / len(x)
    y = [value - mean for value in x]
    return [sum(y[t + h] * y[t] for t in range(n - h)) / n for h in range(nlags + 1)]


def sample_acf(x, nlags):
    gamma = autocovariances(x, nlags)
    return [value / gamma[0] for value in gamma]


def psi_weights(phi, theta, n):
    psi = [1.0]
    for j in range(1, n):
        own = theta[j - 1] if j <= len(theta) else 0
        psi.append(own + sum(phi[i] * psi[j - 1 - i] for i in range(min(j, len(phi)))))
    return psi


def moving_average(x, order):
    q = order // 2
    averages = []
    for t in range(q, len(x) - q):
        total = sum(x[t - q : t + q + 1])
        if order % 2 == 0:
            total -= (x[t - q] + x[t + q]) / 2
        averages.append(total / order)
    return averages


def seasonal_difference(x, period, order):
    for _ in range(order):
        x = [x[t] - x[t - period] for t in range(period, len(x))]
    return x


def arma_acvf(phi, theta, nlags, sigma2):
    terms = 200
    psi = psi_weights(phi, theta, terms + nlags)
    return [sigma2 * sum(psi[j] * psi[j + h] for j in range(terms)) for h in range(nlags + 1)]


def durbin_levinson(gamma):
    phi, v = [], [gamma[0]]
    for k in range(1, len(gamma)):
        last = (gamma[k] - sum(phi[j] * gamma[k - 1 - j] for j in range(k - 1))) / v[-1]
        phi = [phi[j] - last * phi[k - 2 - j] for j in range(k - 1)] + [last]
        v.append(v[-1] * (1 - last**2))
    return phi, v


def innovations(gamma):
    n = len(gamma) - 1
    theta, v = {}, [gamma[0]]
    for k in range(1, n + 1):
        for i in range(k):
            explained = sum(theta[i, i - j] * theta[k, k - j] * v[j] for j in range(i))
            theta[k, k - i] = (gamma[k - i] - explained) / v[i]
        v.append(gamma[0] - sum(theta[k, k - j] ** 2 * v[j] for j in range(k)))
    return [theta[n, j] for j in range(1, n + 1)], v


def yule_walker(x, p):
    phi, v = durbin_levinson(autocovariances(x, p))
    return phi, v[-1]


def chi_squared_tail(q, df):
    """P(χ² > q), from 1 or 2 degrees of freedom, two at a time."""
    tail = math.erfc(math.sqrt(q / 2)) if df % 2 else math.exp(-q / 2)
    for k in range(2 - df % 2, df, 2):
        tail += (q / 2) ** (k / 2) * math.exp(-q / 2) / math.gamma(k / 2 + 1)
    return tail


def ljung_box(x, lags, fitdf):
    n, rho = len(x), sample_acf(x, lags)
    q = n * (n + 2) * sum(rho[h] ** 2 / (n - h) for h in range(1, lags + 1))
    return q, chi_squared_tail(q, lags - fitdf)


def arma_forecast(x, phi, theta, mean, h):
    y, z = [], []
    for t in range(len(x) + h):
        forecast = sum(phi[i] * y[t - 1 - i] for i in range(min(t, len(phi))))
        forecast += sum(theta[j] * z[t - 1 - j] for j in range(min(t, len(theta))))
        y.append(x[t] - mean if t < len(x) else forecast)
        z.append(y[t] - forecast)
    return [mean + value for value in y[len(x) :]]


def simple_smoothing(x, w):
    smoothed = [x[0]]
    for value in x[1:]:
        smoothed.append((1 - w) * value + w * smoothed[-1])
    return smoothed


def double_smoothing(x, w, level, slope):
    levels, slopes = [], []
    for value in x:
        error = value - level - slope
        level += slope + (1 - w**2) * error
        slope += (1 - w) ** 2 * error
        levels.append(level)
        slopes.append(slope)
    return levels, slopes


def holt_winters(x, period, alpha, beta, gamma, h):
    level = sum(x[:period]) / period
    slope = (sum(x[period : 2 * period]) / period - level) / period
    season = [value - level for value in x[:period]]
    for t in range(period, len(x)):
        previous, i = level, t % period
        level = alpha * (x[t] - season[i]) + (1 - alpha) * (level + slope)
        slope = beta * (level - previous) + (1 - beta) * slope
        season[i] = gamma * (x[t] - level) + (1 - gamma) * season[i]
    return [level + k * slope + season[(len(x) + k - 1) % period] for k in range(1, h + 1)]
