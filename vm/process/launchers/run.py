# Runs the sources on standard input as the file sys.argv[1] and its modules. See runner.go.
import sys

SAFE_PATH = sys.path[:1] != [""]
if not SAFE_PATH:
    del sys.path[0]  # or a bot's file could pass for a module that this launcher needs

import os
from importlib import machinery


def read_exactly(size):
    chunks = []
    while size:
        chunks.append(os.read(0, min(size, 1 << 20)) or sys.exit())
        size -= len(chunks[-1])
    return b"".join(chunks)


def read_field():
    return read_exactly(int(read_exactly(10))).decode("utf-8", "surrogateescape")


def file_key(path):
    folder, name = os.path.split(path)
    return os.path.normcase(os.path.join(os.path.realpath(folder), name))


class Bot:
    """A bot's files as they were when it was built, whatever is on disk by now."""

    def __init__(self, path, files):
        self.path = path
        self.folder = os.path.dirname(path)
        self.files = {file_key(os.path.join(self.folder, name)): (name, source) for name, source in files}
        self.module_names = {part for name, _ in files[1:] for part in name[: -len(".py")].split("/")}
        self.compiled = {}
        self.seeder = Seeder()
        self.reusable = False

    def code(self, path):
        if path not in self.compiled:
            self.compiled[path] = compile(self.files[file_key(path)][1], path, "exec", dont_inherit=True)
        return self.compiled[path]

    def name_of(self, path):
        """The name of one of the bot's files, or None for any other."""
        return self.files.get(file_key(path), (None,))[0]

    def find_spec(self, name, path=None, target=None):
        """Finds a module as the usual finder would, if the bot's files were on disk."""
        leaf = name.rpartition(".")[2]
        if leaf not in self.module_names:
            return None
        namespace = []
        for folder in map(os.path.abspath, sys.path if path is None else path):
            stem = os.path.join(folder, leaf)
            found = machinery.PathFinder.find_spec(name, [folder])
            if found and isinstance(found.loader, machinery.ExtensionFileLoader):
                return found
            for file, inside in (os.path.join(stem, "__init__.py"), [stem]), (stem + ".py", None):
                if file_key(file) in self.files:
                    spec = machinery.ModuleSpec(name, KeptLoader(self, name, file), origin=file)
                    spec.has_location, spec.submodule_search_locations = True, inside
                    return spec
            if found and found.has_location:
                return found
            if found or any(key.startswith(file_key(stem) + os.sep) for key in self.files):
                namespace.append(stem)
        if not namespace:
            return None
        spec = machinery.ModuleSpec(name, None)
        spec.submodule_search_locations = namespace
        return spec

    def report(self, error):
        """Prints a traceback with the lines that ran. Returns its innermost place in the bot."""
        sys.path[:] = LIBRARY_PATH
        import linecache, traceback

        if isinstance(error, ModuleNotFoundError) and error.name and error.msg.endswith("'"):
            error.msg += " in " + sys.executable
        trace = error.__traceback__
        while trace and not self.name_of(trace.tb_frame.f_code.co_filename):
            trace = trace.tb_next
        place = None
        for frame, line in traceback.walk_tb(trace):
            file = frame.f_code.co_filename
            if self.name_of(file):
                name, source = self.files[file_key(file)]
                linecache.cache[file] = (len(source), None, [text + "\n" for text in source.split("\n")], file)
                place = name, line
        traceback.print_exception(type(error), error, trace)
        return place

    def seed(self, game, seat):
        self.seeder.restart(game, seat)

    def preload(self, names):
        """Does what every game would do first, short of running the bot's code."""
        loaded = set(sys.modules)
        for name in names:
            try:
                __import__(name)
            except Exception:
                pass  # the bot's own import reports it
        for name in set(sys.modules) - loaded:
            if name.partition(".")[0] in self.module_names:
                del sys.modules[name]
        for key in self.files:
            try:
                self.code(self.path if key == file_key(self.path) else key)
            except SyntaxError:
                pass  # in a module that may never be imported


class KeptLoader(machinery.SourceFileLoader):
    def __init__(self, bot, name, path):
        super().__init__(name, path)
        self.bot = bot

    def get_code(self, name):
        return self.bot.code(self.path)


class Seeder:
    """Seeds the global generators: at once if they are loaded, and otherwise when they are."""

    MODULES = ("random", "numpy.random")

    def restart(self, game, seat):
        mixed = (game * 2 + 1) * 0x9E3779B97F4A7C15 + seat * 0xD1342543DE82EF95
        self.seed = mixed >> 32 & 0xFFFFFFFF
        for name in self.MODULES:
            if name in sys.modules:
                sys.modules[name].seed(self.seed)

    def find_spec(self, name, path=None, target=None):
        spec = machinery.PathFinder.find_spec(name, path) if name in self.MODULES else None
        if spec is None or not isinstance(spec.loader, machinery.SourceFileLoader):
            return None
        execute = spec.loader.exec_module

        def execute_and_seed(module):
            execute(module)
            if hasattr(module, "seed"):
                module.seed(self.seed)

        spec.loader.exec_module = execute_and_seed
        return spec


def serve():
    """Forks for each request on descriptor 3, and returns only in a copy. See fork_unix.go."""
    import _signal, _socket, atexit, gc, select  # each copy would import atexit

    control = _socket.socket(_socket.AF_UNIX, _socket.SOCK_STREAM, 0, 3)
    woken, wake = os.pipe()
    os.set_blocking(wake, False)
    _signal.set_wakeup_fd(wake)
    _signal.signal(_signal.SIGCHLD, lambda *_: None)
    if hasattr(gc, "freeze"):
        gc.freeze()  # a copy's collector would otherwise touch, and so copy, every page
    reports = {}
    while True:
        ready = select.select([control, woken], [], [])[0]
        if woken in ready:
            os.read(woken, 4096)
            report_ended(reports)
        if control not in ready:
            continue
        group, rights, _, _ = control.recvmsg(10, _socket.CMSG_SPACE(16))
        if not group:
            os._exit(0)
        fds = memoryview(rights[0][2]).cast("i").tolist()
        pid = os.fork()
        if pid == 0:
            break
        reports[pid] = fds.pop()
        for fd in fds:
            os.close(fd)

    os.setpgid(0, int(group))
    os.write(fds[3], b"started %d\n" % os.getpid())
    _signal.set_wakeup_fd(-1)
    _signal.signal(_signal.SIGCHLD, _signal.SIG_DFL)
    control.close()
    for stream in range(3):
        os.dup2(fds[stream], stream)
    for fd in fds + [woken, wake] + list(reports.values()):
        os.close(fd)


def report_ended(reports):
    for pid in list(reports):
        ended, status = os.waitpid(pid, os.WNOHANG)
        if ended:
            report = reports.pop(pid)
            try:
                os.write(report, b"ended %d\n" % status)
            except OSError:
                pass  # nobody waits for it any more
            os.close(report)


def run_script(bot):
    if not SAFE_PATH:
        sys.path.insert(0, os.path.dirname(os.path.realpath(bot.path)))
    main = type(sys)("__main__")
    main.__file__, main.__builtins__ = bot.path, __builtins__
    sys.modules["__main__"] = main
    exec(bot.code(bot.path), vars(main))


def exit_quickly(finished):
    """Skips taking the interpreter apart, which takes several times as long as a fork."""
    if not finished:
        return  # the exit status is Python's to give
    import _io, gc

    for file in [value for value in gc.get_objects() if issubclass(type(value), _io._IOBase)] + [sys.stdout, sys.stderr]:
        try:
            file.flush()
        except Exception:
            pass  # it is closed, or not for writing
    os._exit(0)


def launch():
    mode, driver, preload = read_field(), read_field(), read_field()
    files = [(read_field(), read_field(), read_field()) for _ in range(int(read_field()))]
    del sys.argv[0]
    path = sys.argv[0]
    # An earlier version may go by another name than its file.
    bot = Bot(path, [(os.path.basename(path), files[0][2])] + [(name, source) for name, _, source in files[1:]])
    bot.files[file_key(path)] = files[0][0], files[0][2]
    # It is a module, so that the bot can pickle what it is given.
    host = sys.modules["botarcade_driver"] = type(sys)("botarcade_driver")
    host.main = run_script
    exec(compile(driver, "<driver>", "exec"), vars(host))
    if mode != "once":
        bot.preload(preload.split())
    if mode == "server":
        serve()
    bot.reusable = mode == "again"
    bot.seed(*map(int, read_field().split()))
    if os.path.isdir(bot.folder):
        os.chdir(bot.folder)  # again, in case the folder has been replaced
    before_path = sys.meta_path.index(machinery.PathFinder)
    sys.meta_path[before_path:before_path] = [bot, bot.seeder]
    sys.excepthook = lambda kind, error, trace: bot.report(error)
    finished = []
    if mode != "once":
        import atexit

        atexit.register(exit_quickly, finished)  # first, so that it runs last
    host.main(bot)
    finished.append(True)


LIBRARY_PATH = list(sys.path)
LAUNCHER = sys.modules["__main__"]  # keeps these globals alive once the bot has taken that name
launch()
