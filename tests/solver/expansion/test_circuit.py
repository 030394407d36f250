from itertools import product

import numpy as np

from solver.expansion.circuit import Circuit, number, one_of, total


def value(expression, x):
    return expression.constant + sum(factor * x[i] for i, factor in expression.parts.items())


def test_the_constraints_leave_each_auxiliary_its_one_right_value():
    circuit = Circuit(3, limit=1000)
    a, b, c = (one_of([i]) for i in range(3))
    both = circuit.all([a, ~b])
    either = circuit.any([both, c])
    over = circuit.positive(total([a * 2, b, either]) - number(2))
    for inputs in product((0, 1), repeat=3):
        points = [(*inputs, *rest) for rest in product((0, 1), repeat=circuit.size - 3)]
        (x,) = [
            x
            for x in points
            if all(value(row, x) - row.constant <= bound for row, bound in circuit.rows)
        ]
        assert list(x) == circuit.values(np.array(inputs)).tolist()
        assert value(either, x) == ((x[0] and not x[1]) or x[2])
        assert value(over, x) == max(0, 2 * x[0] + x[1] + value(either, x) - 2)
