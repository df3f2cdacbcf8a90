import numpy as np

# Far enough back for 0.95^j j² to be lost in a float.
AGES = np.arange(1200)


def least_squares(w, degree):
    """Return the weights of X_t, X_{t-1}, … in each coefficient of the discounted fit."""
    design = np.vander(-AGES, degree + 1, increasing=True)
    weighted = design.T * w**AGES
    return np.linalg.solve(weighted @ design, weighted)


def line_after(w, level, slope, x):
    """Refit the line to a past that lay exactly on it, and one more observation."""
    return least_squares(w, 1) @ [x, *(level - slope * AGES[:-1])]


def exercise_1(l0, w, x1, x2, x3):
    levels = [l0]
    for x in (x1, x2, x3):
        levels.append(w * levels[-1] + (1 - w) * x)
    errors = np.subtract([x1, x2, x3], levels[:-1])
    return *levels[1:], errors @ errors


def exercise_2(j, k, w):
    (weights,) = least_squares(w, 0)
    return weights[j], lambda j: weights[j], weights[:k].sum()


def exercise_3(w, x1, x2, x3):
    return np.average([x2, x1], weights=[1, w]), np.average([x3, x2, x1], weights=[1, w, w**2])


def exercise_4(v, w):
    (weights,) = least_squares(w, 0)
    of_level = v * weights @ weights
    return of_level, v * weights[1:] @ weights[:-1], v + of_level, 1.96 * (v + of_level) ** 0.5


def exercise_5(s1, s2, w, x):
    first = w * s1 + (1 - w) * x
    level, slope = line_after(w, 2 * s1 - s2, (s1 - s2) * (1 - w) / w, x)
    return first, w * s2 + (1 - w) * first, level, slope, level + 3 * slope


def exercise_6(b, l0, w, x):
    level, slope = line_after(w, l0, b, x)
    moved = level - l0 - b
    return level, slope, lambda h: level + h * slope, moved / (x - l0 - b), (slope - b) / moved


def exercise_7(h, v, w):
    level, slope = least_squares(w, 1)
    ahead = level + h * slope
    return v * level @ level, v * slope @ slope, v * level @ slope, v * (1 + ahead @ ahead)
