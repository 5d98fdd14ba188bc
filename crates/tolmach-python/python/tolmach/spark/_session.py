"""Starting Spark, and setting up its tasks."""

import os
import sys
import zipimport
from collections.abc import Mapping

from pyspark import TaskContext
from pyspark.sql import SparkSession

from .. import _native

_EMBEDDED = {
    "spark.master": "local[*]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.memory": "4g",
    "spark.driver.maxResultSize": "0",
    "spark.ui.enabled": "false",
    # The JVM only moves bytes, and its optimising compiler and concurrent collector would take cores from Rust.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseParallelGC",
    # Nothing crosses a network, and counts compress little.
    "spark.broadcast.compress": "false",
    "spark.shuffle.compress": "false",
}


def session(config: Mapping[str, str] | None = None) -> SparkSession:
    """The running session, or that of `spark-submit`, or else a new one on all this machine's cores.

    Args:
        config: Spark's settings. With a `spark.master` that is not local, none of the embedded ones apply.
    """
    settings = dict(config or {})
    is_started = "PYSPARK_GATEWAY_PORT" in os.environ or SparkSession.getActiveSession() is not None
    if not is_started and settings.get("spark.master", "local").startswith("local"):
        settings = _EMBEDDED | settings
        # Otherwise the workers run whichever `python3` is first on the path, which may lack Tolmach.
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    return SparkSession.builder.config(map=dict(settings)).getOrCreate()


def start_task() -> None:
    """Gives the library as many threads as Spark has given this task."""
    task = TaskContext.get()
    assert task is not None
    _native.set_threads(max(int(task.cpus()), 1))
    # Before each task Spark has every cached importer reread its archive, which can take longer than the task.
    for path, importer in list(sys.path_importer_cache.items()):
        if isinstance(importer, zipimport.zipimporter):
            del sys.path_importer_cache[path]
