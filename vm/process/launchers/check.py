# Compiles standard input without running it, and prints a verdict in JSON.
import sys


def quote(text):
    # Importing json would double the time that this takes.
    return '"%s"' % "".join("\\u%04x" % ord(c) if ord(c) < 0x10000 else "?" for c in text)


message, line, column = "", 0, 0
try:
    compile(sys.stdin.buffer.read().decode("utf-8"), "<bot>", "exec")
except SyntaxError as error:
    message, line, column = error.msg, error.lineno or 0, max(error.offset or 0, 0)
except (RecursionError, MemoryError):
    message = "the program is nested too deeply"
print('{"interpreter":%s,"message":%s,"line":%d,"column":%d}' % (quote(sys.executable or ""), quote(message), line, column))
