from tests.exercises.peers import outside, psi, roots, times, typed_equation, typed_roots


def exercise_1(ar, ma):
    return typed_roots(ar), outside(ar), typed_roots(ma), outside(ma)


def exercise_2(ar, ma):
    return typed_roots(ar), outside(ar), outside(ma)


def exercise_3(b, c):
    modulus = abs(roots([1, b, c])[0])
    return modulus**2, bool(abs(modulus - 1) > 1e-9), outside([1, b, c])


def exercise_4(common, ar, ma):
    both = typed_roots(common, ar), typed_roots(common, ma)
    return *both, typed_equation(ar, ma), "ARMA(1,1)", outside(ma)


def exercise_5(a, b):
    return f"|phi| < 1 - ({a})", f"|theta| < 1 + ({b})"


def exercise_6(ar, ma):
    forwards, backwards = psi(ar, ma), psi(ma, ar)
    return forwards(1), forwards, backwards(1), backwards


def exercise_7(a, b):
    weight = psi(times([1, -a], [1, -b]), [1])
    return typed_roots([1, -a], [1, -b]), weight(2), weight(3), weight


def exercise_8(ar, ma):
    weight = psi(ar, ma)
    return typed_roots([1, ar[1] / 2]), weight(1), weight(2), weight


def exercise_9(ar, v):
    phi = -ar[1]
    canonical = typed_equation([1, -1 / phi], [1])
    return -1 / phi, -1 / phi**2, v / (phi**2 - 1), canonical, v / phi**2


def exercise_10(inner, outer, v):
    canonical = typed_equation([1], times([1, 1 / inner[1]], outer))
    return typed_roots(inner, outer), False, canonical, v * inner[1] ** 2
