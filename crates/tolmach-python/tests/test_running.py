"""Threads, signals, progress and forks."""

import multiprocessing
import signal
import subprocess
import sys
import threading

import pytest

import tolmach

# Without the interruption, this would train for hours.
ENDLESS = """
import signal, tolmach
signal.signal(signal.SIGINT, signal.default_int_handler)
def report(stage, done, steps):
    print(stage, flush=True)
settings = {"schedule": [{"model": "ibm1", "iterations": 100_000_000}]}
try:
    tolmach.align(["a b c d e f"] * 5000, ["u v w x y z"] * 5000, settings=settings, progress=report)
except KeyboardInterrupt:
    print(tolmach.align(["a"], ["x"])[0])
"""


def test_ctrl_c_stops_the_work_and_the_module_goes_on():
    with subprocess.Popen([sys.executable, "-c", ENDLESS], stdout=subprocess.PIPE, text=True) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0].splitlines()[-1] == "0-0"
        finally:
            child.kill()


def test_other_threads_run_during_a_call(sample):
    has_begun, has_run, seen = threading.Event(), threading.Event(), []

    def watch():
        has_begun.wait()
        has_run.set()

    thread, interval = threading.Thread(target=watch), sys.getswitchinterval()
    model, lines = tolmach.LanguageModel.train(sample.target), sample.target * 5000
    # Python will not switch threads by itself, so the other one runs only if the call releases the GIL.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        has_begun.set()
        seen.append(has_run.is_set())
        model.score_all(lines)
        seen.append(has_run.is_set())
    finally:
        sys.setswitchinterval(interval)
    thread.join()
    assert seen == [False, True]


def test_progress_goes_to_a_function_or_a_line(sample, capsys):
    stages = []
    tolmach.train(sample.french, sample.english, progress=lambda stage, done, steps: stages.append(stage))
    assert len(set(stages)) > 3 and capsys.readouterr().err == ""
    tolmach.train(sample.french, sample.english, progress=True)
    assert stages[0] in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError):
        tolmach.train(sample.french, sample.english, progress=lambda *_: 1 / 0)


def test_a_warning_is_pythons(sample):
    with pytest.warns(tolmach.TolmachWarning):
        tolmach.train([*sample.french, "a " * 2000], [*sample.english, "b " * 2000])


def test_the_number_of_threads_changes_nothing(sample, translator):
    try:
        tolmach.set_threads(3)
        other = tolmach.train(sample.french, sample.english, source_lang="fr", target_lang="en")
    finally:
        tolmach.set_threads(0)
    assert other.to_bytes() == translator.to_bytes()


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_other_processes_translate(sample, translator, method):
    expected = translator.translate(sample.unseen)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(translator.translate, [sample.unseen] * 2).get(120) == [expected] * 2
