import time

import pytest
from circdiff.ingest.pool import Job, Limits, Pool
from faults import read_badly


@pytest.mark.parametrize(
    ("fault", "limits", "cause"),
    [
        (b"hang", Limits(seconds=0.5), "more than 0.5 seconds"),
        (b"crash", Limits(), "crashed"),
        (b"swell", Limits(megabytes=400), "more than 400 MB"),
        (b"bug", Limits(), "ZeroDivisionError"),
    ],
)
def test_file_that_breaks_its_reader_gets_a_cause(cold_workers, fault, limits, cause):
    with Pool(read_badly, 1, limits) as pool:
        ((_, outcome),) = pool.run([Job(0, "bad.pdf", fault)])
    assert str(outcome).startswith("bad.pdf: ")
    assert cause in str(outcome)


def test_files_after_a_crash_are_still_read(cold_workers):
    with Pool(read_badly, 1) as pool:
        outcomes = [
            outcome for _, outcome in pool.run(Job(0, "f", data) for data in (b"fine", b"crash", b"fine"))
        ]
    assert [outcome == [] for outcome in outcomes] == [True, False, True]


def test_workers_read_on_while_the_caller_works_but_only_a_few_files_ahead():
    given, ahead = [], []

    def jobs():
        for tag in range(30):
            given.append(tag)
            yield Job(tag, "f", b"fine")

    taken = []
    with Pool(read_badly, 2) as pool:
        for job, _ in pool.run(jobs()):
            ahead.append(len(given) - len(taken))
            taken.append(job.tag)
            time.sleep(0.01)
    assert sorted(taken) == list(range(30))
    assert 2 < max(ahead) <= 6
