# Follows a driver's source, and plays games with its function new_game. See reuse.go.
import abc
import gc
import os
import sys
from _operator import is_


def take_streams():
    """Keeps the conversation from the bot: it reads nothing, and all that it prints is logged."""
    requests, answers = open(os.dup(0), "rb", closefd=False), open(os.dup(1), "wb", 0, closefd=False)
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = open(2, "w", 1, "utf-8", "backslashreplace", closefd=False)
    return requests, answers


def is_abc_cache(value):
    """These remember answers of isinstance. A change to the answers shows in abc.get_cache_token."""
    return type(value).__name__ == "_abc_data"


def numpy_settings(numpy):
    """What NumPy keeps in C, where the collector does not look."""
    generator = getattr(numpy.random, "get_bit_generator", int)()
    return numpy.geterr(), numpy.geterrcall(), numpy.getbufsize(), repr(numpy.get_printoptions()), generator


class Snapshot:
    """Every reference among the objects that the loaded modules lead to: builtins, classes and all."""

    def __init__(self, bot):
        self.bot = bot
        self.numpy = sys.modules.get("numpy")
        self.clear_caches()
        self.modules, self.finders = set(sys.modules), dict(sys.path_importer_cache)
        self.objects, seen, found = [], {id(bot), id(bot.seeder)}, [sys.modules]
        while found:
            new = {id(value): value for value in found if id(value) not in seen and not is_abc_cache(value)}
            seen.update(new)
            self.objects += [value for value in new.values() if type(value) not in (str, int, bytes, tuple)]
            found = gc.get_referents(*new.values())
        self.arrays = [value for value in self.objects if self.numpy and type(value) is self.numpy.ndarray]
        self.references, self.settings = gc.get_referents(*self.objects), self.read_settings()

    def clear_caches(self):
        for clear in getattr(sys.modules.get("typing"), "_cleanups", ()):
            clear()
        getattr(sys.modules.get("re"), "purge", int)()
        if self.numpy:
            for owner, cache in ("finfo", "_finfo_cache"), ("iinfo", "_min_vals"), ("iinfo", "_max_vals"):
                getattr(getattr(self.numpy, owner), cache, {}).clear()

    def read_settings(self):
        digits = getattr(sys, "get_int_max_str_digits", int)()
        hooks = sys.gettrace(), sys.getprofile()
        numpy = self.numpy and (numpy_settings(self.numpy), [array.tobytes() for array in self.arrays])
        return sys.getrecursionlimit(), sys.getswitchinterval(), digits, hooks, sys.stderr.closed, abc.get_cache_token(), numpy

    def restore(self):
        """Forgets the bot's own modules, and tells whether the interpreter is then as it was."""
        for name in set(sys.modules) - self.modules:
            if name.partition(".")[0] in self.bot.module_names:
                del sys.modules[name]
        for path in set(sys.path_importer_cache) - set(self.finders):
            del sys.path_importer_cache[path]
        self.bot.seed(0, 0)
        self.clear_caches()
        gc.collect()
        references = gc.get_referents(*self.objects)
        same = len(references) == len(self.references) and all(map(is_, references, self.references))
        return same and self.read_settings() == self.settings


def answer_one_game(bot, requests, answers):
    log, answer = sys.stderr, new_game(bot)
    for request in iter(requests.readline, b""):
        if request == b"\n":
            return True
        line = answer(request)
        if not log.closed:
            log.flush()
        answers.write(line.encode("utf-8", "replace") + b"\n")
    return False


def main(bot):
    requests, answers = take_streams()
    snapshot = Snapshot(bot) if bot.reusable else None
    if snapshot and hasattr(gc, "freeze"):
        gc.freeze()  # so that collecting a game's garbage visits nothing else
    while answer_one_game(bot, requests, answers) and snapshot and snapshot.restore():
        answers.write(b"ready\n")
        size = requests.read(10)
        if not size:
            return
        bot.seed(*map(int, requests.read(int(size)).split()))
