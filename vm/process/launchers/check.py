# Compiles the sources on standard input without running them, and prints a checkResult.
import sys


def read_field():
    return sys.stdin.buffer.read(int(sys.stdin.buffer.read(10))).decode("utf-8", "replace")


def quote(text):
    # Importing json would double the time that this takes.
    return '"%s"' % "".join("\\u%04x" % ord(c) if ord(c) < 0x10000 else "?" for c in text)


def check(name, _format, source):
    message, line, column = "", 0, 0
    try:
        compile(source, "<%s>" % name, "exec")
    except SyntaxError as error:
        message, line, column = error.msg, error.lineno or 0, max(error.offset or 0, 0)
        if "".join(source.split("\n")[line - 1 : line]).lstrip().startswith(("%", "!")):
            message = "this line is for a notebook, and is not Python: remove it"
    except (RecursionError, MemoryError):
        message = "the program is nested too deeply"
    return '{"message":%s,"line":%d,"column":%d}' % (quote(message), line, column)


errors = [check(read_field(), read_field(), read_field()) for _ in range(int(read_field()))]
sys.stdout.write('\n{"interpreter":%s,"errors":[%s]}' % (quote(sys.executable or ""), ",".join(errors)))
