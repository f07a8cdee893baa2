import numpy as np

from bluecrab.engine import ranking


def test_a_ranking_agrees_with_sorting_as_crabs_come_and_go(monkeypatch):
    for name, function in vars(ranking).items():  # run as plain Python, to save compiling it again
        monkeypatch.setattr(ranking, name, getattr(function, "py_func", function))
    random = np.random.default_rng(1)
    ranked, values = ranking.empty_ranking(40).view(np.recarray), {}
    for index in random.integers(40, size=200).tolist():
        if index in values:
            ranking.remove(ranked, index)
            del values[index]
        else:
            values[index] = float(random.integers(10))  # many are equal
            ranking.insert(ranked, index, values[index], random.integers(2**63))
        in_order = sorted(values, key=lambda each: (values[each], each))
        if len(values) % 3 == 0:
            assert [ranking.at_rank(ranked, rank) for rank in range(len(values))] == in_order
        assert ranking.count_below(ranked, 5.0) == sum(value < 5 for value in values.values())
