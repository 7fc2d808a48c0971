# Plays a Kaggle ConnectX agent, as the driver of vm/process. The lines are described in connectx.go.
import sys

KAGGLE_FOLDER = "/kaggle_simulations/agent"


class Fields(dict):
    """Readable by key or by attribute."""

    def __init__(self, **fields):
        super().__init__(fields)
        vars(self).update(fields)

    def __setattr__(self, name, value):
        self[name] = vars(self)[name] = value


class NoAgent(Exception):
    pass


def load(bot):
    names = {}
    sys.path.append(bot.folder)
    exec(bot.code(bot.path), names)
    sys.path.pop()  # whatever is last by now, as on Kaggle
    callables = [value for value in names.values() if callable(value)]
    if not callables:
        raise NoAgent
    return callables[-1]


def read_request(line):
    mark, columns, rows, seconds, bank, cells = line.split()
    board = [cell - 48 for cell in cells]
    seconds, bank = (int(n) if n.isdigit() else float(n) for n in (seconds, bank))
    observation = Fields(remainingOverageTime=bank, step=len(board) - board.count(0), board=board, mark=int(mark))
    configuration = Fields(
        episodeSteps=1000, actTimeout=seconds, runTimeout=1200,
        columns=int(columns), rows=int(rows), inarow=4, agentTimeout=60, timeout=seconds,
    )
    return observation, configuration


def definition(bot, agent):
    code = getattr(agent, "__code__", None)
    name = code and bot.name_of(code.co_filename)
    return (name, code.co_firstlineno) if name else None


def name_of(agent):
    return getattr(agent, "__name__", type(agent).__name__)


def argument_count(agent):
    return getattr(getattr(agent, "__code__", None), "co_argcount", 2)


def failure(kind, place, text):
    file, line = place or ("", 0)
    return "\t".join([kind, file, str(line or 0), " ".join(text.split())[:500]])


def judge(bot, agent, answer):
    if answer is None:
        return "none"
    if isinstance(answer, int) and not isinstance(answer, bool):
        if 0 <= answer < 10**9:
            return "column\t%d" % answer
        advice = "columns count from 0 at the left"
    elif hasattr(answer, "__int__") and not hasattr(answer, "__len__"):
        kind = type(answer)
        advice = "Kaggle takes only a Python int, not a %s: wrap it in int()" % (
            kind.__name__ if kind.__module__ == "builtins" else kind.__module__ + "." + kind.__name__)
    else:
        advice = "the file's last callable, %s, is its agent and must return a column as an int" % name_of(agent)
    return failure("invalid", definition(bot, agent), "returned %.60r, but %s" % (answer, advice))


def advise(bot, agent, error, place):
    """Explains the errors that come from how Kaggle runs a file."""
    if KAGGLE_FOLDER in str(error):
        return " (that folder exists only on Kaggle; here, files are read from the agent's own folder)"
    if isinstance(error, NameError) and "'__file__'" in str(error):
        return " (Kaggle does not define it)"
    if isinstance(error, ModuleNotFoundError) and error.name in bot.module_names and agent is not None:
        return " (on Kaggle, a file beside the agent can be imported only while the agent loads: import it at the top)"
    if isinstance(error, TypeError) and "missing" in str(error) and argument_count(agent) == 0:
        return " (Kaggle passes nothing for *args: give %s the parameters obs and config)" % agent.__code__.co_name
    if isinstance(error, TypeError) and place is None and agent is not None:
        return " (the file's last callable, %s, is its agent and is given an observation and a configuration)" % name_of(agent)
    return ""


def explain(bot, agent, error):
    if isinstance(error, NoAgent):
        return failure("error", None, "defines no function: a ConnectX agent ends with one such as agent(obs, config)")
    place = bot.report(error)
    if isinstance(error, SystemExit):
        return failure("error", place, "called sys.exit")
    text = "raised " + ": ".join(filter(None, [type(error).__name__, str(error)[:300]]))
    return failure("error", place or definition(bot, agent), text + advise(bot, agent, error, place))


def new_game(bot):
    agent = None

    def answer(request):
        nonlocal agent
        observation, configuration = read_request(request)
        configuration["__raw_path__"] = bot.path
        try:
            if agent is None:
                agent = load(bot)
            return judge(bot, agent, agent(*(observation, configuration)[: argument_count(agent)]))
        except BaseException as error:
            return explain(bot, agent, error)

    return answer
