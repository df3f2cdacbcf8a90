from tests.exercises.peers import error_variance, forecast, times, typed_equation, typed_roots


def exercise_1(a, c, v, x1, x2):
    ahead, variance = forecast([1, -a], [1], c, [x1, x2]), error_variance([1, -a], [1], v)
    return ahead(1), ahead, variance(2), ahead(2) + 1.96 * variance(2) ** 0.5


def exercise_2(a, b, c, v, x1, x2, x3):
    model = [1, -a, -b], [1]
    ahead, variance = forecast(*model, c, [x1, x2, x3]), error_variance(*model, v)
    return ahead(1), ahead(2), variance(2), variance(3)


def exercise_3(a, b, c, v, x1, x2):
    ahead = forecast([1], [1, a, b], c, [x1, x2])
    return ahead(1), ahead(2), c, v * (1 + a**2 + b**2)


def exercise_4(a, b, v, x, x1, x2):
    model = [1, -a], [1, b]
    ahead, updated = forecast(*model, 0, [x1, x2]), forecast(*model, 0, [x1, x2, x])
    return ahead(1), ahead(2), error_variance(*model, v)(2), updated(1)


def exercise_5(ar, d, ma):
    q = len(ma) - 1 if isinstance(ma, list) else 0
    return typed_roots(ar, *[[1, -1]] * d), False, f"ARIMA(1,{d},{q})"


def exercise_6(a, c, v, x1, x2, x3):
    model = times([1, -a], [1, -1]), [1]
    ahead = forecast(*model, c, [x1, x2, x3])
    return c / (1 - a), ahead(1), ahead(2), error_variance(*model, v)(2)


def exercise_7(b, v):
    variance = error_variance([1, -1], [1, b], v)
    return b / (1 + b**2), variance(2), variance


def exercise_8(ar, b, differences):
    seasonal_p, seasonal_d = (len(ar) - 1) // 12, (len(differences) - 1) // 12
    p, d = (len(ar) - 1) % 12, (len(differences) - 1) % 12
    expanded = typed_equation(times(ar, differences), [1, *[0] * 11, b])
    return f"SARIMA({p},{d},0)({seasonal_p},{seasonal_d},1)[12]", expanded


def exercise_9(a, v, **data):
    model = times([1, -a], [1, 0, 0, 0, -1]), [1]
    ahead = forecast(*model, 0, [data[name] for name in sorted(data)])
    return "SARIMA(1,0,0)(0,1,0)[4]", ahead(1), ahead(2), error_variance(*model, v)(2)
