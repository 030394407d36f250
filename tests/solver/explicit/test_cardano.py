import numpy as np
import pytest

from solver.explicit.cardano import cardano_roots, relaxed_maximum, stationary_cubic, threshold_rule

PAIRS = np.random.default_rng(0).uniform(-3, 3, (200, 2)).tolist()


def test_the_papers_two_examples():
    assert cardano_roots(-1, 0) == pytest.approx((-1, 0, 1))
    assert cardano_roots(1, 0) == pytest.approx((-1j, 0, 1j))


def test_repeated_roots():
    assert cardano_roots(0, 0) == (0, 0, 0)
    assert cardano_roots(-3, 2) == pytest.approx((1, -2, 1))


def test_roots_equal_the_companion_matrixs_eigenvalues():
    for p, q in PAIRS:
        roots, expected = cardano_roots(p, q), np.roots([1, 0, p, q])
        if not expected.imag.any():
            assert roots == pytest.approx(sorted(expected.real))
        else:
            assert roots == pytest.approx(sorted(expected, key=lambda z: z.imag))


def test_the_relaxed_maximum_is_the_greatest_on_a_fine_grid():
    grid = np.linspace(-5, 6, 11_001)
    for a, b in PAIRS:
        best = grid[np.argmax(a * grid**2 + b * grid - (grid * (1 - grid)) ** 2)]
        assert relaxed_maximum(a, b) == pytest.approx(best, abs=1e-3)


def test_as_the_penalty_grows_the_maximum_tends_to_the_rule():
    for a, b in PAIRS:
        assert cardano_roots(*stationary_cubic(a / 1e7, b / 1e7)) == pytest.approx(
            (-1, 0, 1), abs=1e-5
        )
        assert relaxed_maximum(a / 1e7, b / 1e7) == pytest.approx(threshold_rule(a, b), abs=1e-5)


def test_a_tie_gives_zero():
    assert threshold_rule(2, -2) == 0
