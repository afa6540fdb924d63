from harness import run_study
from procedures.selection import Selection
from processes.selection import Inventory


class Keep:
    study = "selection"

    def __init__(self, best, subset):
        self.best, self.subset = best, subset

    def __call__(self, systems, request):
        return Selection(self.best, observations=(), means=(), subset=self.subset)


def test_a_subset_is_judged_by_whether_it_holds_the_best_and_by_its_size():
    answers = [(0, (0, 1, 3)), (0, (0, 2)), (1, None), (0, (0, 9)), (0, (1, 2))]
    procedures = {str(i): Keep(*answer) for i, answer in enumerate(answers)}
    summary = run_study(Inventory(), procedures, replications=2, jobs=1).summary
    measures = summary[["best_kept", "subset_size", "pcs"]][:3].fillna(-1)
    assert measures.values.tolist() == [[1, 3, -1], [0, 2, -1], [-1, -1, 1]]
    assert summary["failed"].tolist() == [0, 0, 0, 2, 2]
