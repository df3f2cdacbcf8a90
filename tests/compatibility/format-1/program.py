def mean_step(x):
    return sum(abs(x[t] - x[t - 1]) for t in range(1, len(x))) / (len(x) - 1)
