# Reads a ten-digit size and a source from standard input, and runs it as the file sys.argv[1].
def launch():
    import os, sys

    def read(size):
        data = b""
        while len(data) < size:
            data += os.read(0, size - len(data)) or sys.exit()
        return data

    def report(kind, error, trace):
        # Show the lines that ran, whatever is in the file by now, and leave this launcher out.
        import linecache, traceback
        linecache.cache[path] = (len(source), None, source.splitlines(True), path)
        while trace and trace.tb_frame.f_code.co_filename != path:
            trace = trace.tb_next
        traceback.print_exception(kind, error, trace)

    source = read(int(read(10))).decode("utf-8")
    del sys.argv[0]
    path = sys.argv[0]
    sys.path[0] = os.path.dirname(os.path.realpath(path))
    sys.excepthook = report
    names = globals()
    del names["launch"]
    names["__file__"] = path
    exec(compile(source, path, "exec"), names)


launch()
