"""Workers and replicas share results, and survive each other's and Redis's death."""

import os
import shutil
import signal
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import redis
from serving import GUNICORN, ROOT, free_port, running, wait_until
from visiting import Client, large_file

from prokop import settings
from prokop.analysis import cache, stores
from prokop.data.storage import uploads

SLOW_JOB = """
import os, signal, sys, time
from prokop.analysis.cache import cached

class Fatal:
    def __reduce__(self):
        os.kill(os.getpid(), signal.SIGKILL)

@cached
def job():
    print("computed")
    time.sleep(1.5)
    return [bytes(10**6), Fatal()] if "die" in sys.argv else "result"

print(job())
"""


@pytest.fixture
def redis_server(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("needs redis-server on the PATH")
    port = free_port()
    command = ["redis-server", "--port", str(port), "--bind", "127.0.0.1", "--save", ""]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if "Ready to accept" in line)
        yield f"redis://127.0.0.1:{port}/0", process
        process.kill()


def stored_file(identifier):
    with zipfile.ZipFile(settings.home() / f"uploads/{identifier}.zip") as archive:
        return archive.read("original")


def job(*arguments, **environment):
    command = [sys.executable, "-c", SLOW_JOB, *arguments]
    return subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True
    ).stdout


def test_a_cold_result_is_computed_once_on_disk(no_sources):
    with ThreadPoolExecutor() as pool:
        output = "".join(pool.map(lambda _: job(), range(3)))
    assert (output.count("computed"), output.count("result")) == (1, 3)


def test_a_cold_result_is_computed_once_through_redis(redis_server, tmp_path):
    with ThreadPoolExecutor() as pool:
        homes = [str(tmp_path / name) for name in "abc"]
        output = "".join(
            pool.map(lambda home: job(PROKOP_HOME=home, PROKOP_REDIS_URL=redis_server[0]), homes)
        )
    assert (output.count("computed"), output.count("result")) == (1, 3)


def test_work_that_outlasts_the_redis_lock_keeps_it(redis_server, no_sources, monkeypatch):
    monkeypatch.setenv("PROKOP_REDIS_URL", redis_server[0])
    assert stores._REDIS_RENEW_SECONDS < stores._REDIS_LOCK_SECONDS / 2
    monkeypatch.setattr(stores, "_REDIS_RENEW_SECONDS", 0.02)
    client, aged = redis.Redis.from_url(redis_server[0]), stores._REDIS_LOCK_SECONDS * 2 // 3

    @cache.cached
    def locks_after_a_while():
        (lock,) = client.keys("prokop-lock:*")
        for _renewal in range(3):
            client.expire(lock, aged)
            wait_until(lambda: client.ttl(lock) > aged)
        return client.keys("prokop-lock:*")

    assert (len(locks_after_a_while()), client.keys("prokop-lock:*")) == (1, [])


def test_a_result_too_large_for_redis_stays_on_disk(redis_server, no_sources, monkeypatch):
    monkeypatch.setenv("PROKOP_REDIS_URL", redis_server[0])
    calls = []
    block = cache.cached(lambda size: calls.append(size) or bytes(size))
    assert [len(block(size)) for size in (20_000_000, 10, 20_000_000, 10)] == [20_000_000, 10] * 2
    assert calls == [20_000_000, 10]
    assert len(redis.Redis.from_url(redis_server[0]).keys()) == 1


def test_two_servers_share_redis_and_outlive_it(redis_server, tmp_path):
    url, process = redis_server
    with (
        running(PROKOP_HOME=tmp_path / "a", PROKOP_REDIS_URL=url) as (first, _),
        running(PROKOP_HOME=tmp_path / "b", PROKOP_REDIS_URL=url) as (second, _),
    ):
        store, answer = redis.Redis.from_url(url), Client(first).request("/_prokop/map")[2]
        hits, keys = store.info()["keyspace_hits"], set(store.keys())
        assert Client(second).request("/_prokop/map")[2] == answer
        assert (store.info()["keyspace_hits"], set(store.keys())) == (hits + 1, keys)
        process.kill()
        assert Client(second).request("/_prokop/map")[2] == answer
        assert Client(first).request("/_prokop/map?si_mean=5")[0] == 200


def test_death_while_writing_the_cache_leaves_no_bad_entry_and_no_lock(no_sources):
    assert "result" not in job("die")
    assert job().split() == ["computed", "result"]


def test_the_cache_is_bounded_and_an_upgrade_misses_it(no_sources, monkeypatch):
    monkeypatch.setenv("PROKOP_CACHE_MB", "1")
    calls = []
    block = cache.cached(lambda number: calls.append(number) or bytes(300_000))
    for number in [*range(10), 9]:
        block(number)
    assert 0 < sum(path.stat().st_size for path in settings.home().glob("cache/*/*")) <= 1024**2
    monkeypatch.setattr(cache, "code_fingerprint", lambda: "the next release")
    block(9)
    assert calls == [*range(10), 9]


def test_the_newest_result_stays_where_file_times_are_coarse(no_sources, monkeypatch):
    monkeypatch.setenv("PROKOP_CACHE_MB", "1")
    monkeypatch.setattr(os, "fsync", lambda descriptor: os.utime(descriptor, (1000, 1000)))
    disk = stores.Disk()
    for key in map(str, range(20)):
        disk.set(key, bytes(600_000))
        assert [path.name for path in disk.folder.iterdir()] == [key]


def test_work_that_ends_after_its_upload_was_forgotten_is_not_kept(no_sources):
    identifier = uploads.create("a.csv", b"date,patient", "me")

    @cache.cached
    def reading_while_its_owner_accepts():
        cache.forget(identifier)
        return "a patient's name"

    with cache.from_upload(identifier):
        assert reading_while_its_owner_accepts() == "a patient's name"
    assert not list(stores.Disk(identifier).folder.glob("*"))


def test_a_home_that_cannot_be_written_only_costs_time(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PROKOP_HOME", str(tmp_path / "file/home"))
    assert cache.cached(lambda: 7)() == 7


@pytest.mark.skipif(sys.platform != "linux", reason="finds gunicorn's workers through /proc")
def test_killing_the_workers_during_an_upload_loses_nothing(no_sources):
    with running(GUNICORN, ROOT) as (address, master), ThreadPoolExecutor() as pool:
        client, content = Client(address), large_file()
        kept = client.upload(large_file(2, 30))
        before = client.request(f"/_prokop/counts.csv?data={kept}")[2]
        pool.submit(client.upload, content)
        wait_until(lambda: len(list(settings.home().glob("uploads/*.zip*"))) > 1)
        for worker in Path(f"/proc/{master.pid}/task/{master.pid}/children").read_text().split():
            os.kill(int(worker), signal.SIGKILL)
        assert client.request(f"/_prokop/counts.csv?data={kept}")[2] == before
        assert stored_file(client.upload(content)) == content
    assert all(stored_file(path.stem) for path in (settings.home() / "uploads").glob("*.zip"))
    assert not list(settings.home().rglob("*.part"))
