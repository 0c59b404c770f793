"""Taking turns."""

from rsbdd.runtime.race import race
from rsbdd.runtime.work import PAUSE, finish


def test_a_race_outlasts_methods_that_give_up_or_never_end():
    def ends(result, pauses):
        yield from [PAUSE] * pauses
        return result

    def endless():
        while True:
            yield PAUSE

    assert finish(race([endless(), ends(None, 0), ends(0, 1000)], 0.01)) == 0
