"""The case of one variable, (6)-(13): maximise a x² + b x - (x (1 - x))².

Here a and b are the paper's a(L) and b(L): the coefficients of the penalised objective over L.
"""

import math


def stationary_cubic(a: float, b: float) -> tuple[float, float]:
    """(7): the p and q for which z = 2x - 1 is stationary when z³ + p z + q = 0."""
    return -1 - 2 * a, -2 * (a + b)


def cardano_roots(p: float, q: float) -> tuple[complex, complex, complex]:
    """(10), (11): the roots of z³ + p z + q, in the paper's order."""
    discriminant = q * q / 4 + p**3 / 27
    if discriminant < 0:
        # (10): three real roots, rising.
        third = math.atan2(math.sqrt(-discriminant), -q / 2) / 3
        radius = 2 * math.sqrt(-p / 3)
        return (
            complex(-radius * math.cos(third - math.pi / 3)),
            complex(-radius * math.cos(third + math.pi / 3)),
            complex(radius * math.cos(third)),
        )
    # (11): a real root between a conjugate pair. This sign of the square root cannot cancel.
    u = math.cbrt(-q / 2 - math.copysign(math.sqrt(discriminant), q))
    v = -p / (3 * u) if u else 0.0
    pair = complex(-(u + v) / 2, math.sqrt(3) / 2 * abs(u - v))
    return pair.conjugate(), complex(u + v), pair


def relaxed_maximum(a: float, b: float) -> float:
    """(6): the real x at which the function is greatest."""
    # A complex root's real part is no maximum, and so loses the comparison.
    points = [(z.real + 1) / 2 for z in cardano_roots(*stationary_cubic(a, b))]
    return max(points, key=lambda x: a * x * x + b * x - (x * (1 - x)) ** 2)


def threshold_rule(a: float, b: float) -> int:
    """(13): the limit of `relaxed_maximum(a / L, b / L)` as L grows. A tie gives 0."""
    return int(a + b > 0)
