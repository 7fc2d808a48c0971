# A sliding puzzle whose positions are strings, with a log that is written and read back.
def slide(position, i, j):
    i, j = min(i, j), max(i, j)
    return position[:i] + position[j] + position[i + 1:j] + position[i] + position[j + 1:]

def work():
    todo, depth, log = ["1234.5678"], {"1234.5678": 0}, []
    for n in range(1500):
        position = todo[n]
        gap = position.index(".")
        for name, to in (("up", gap - 3), ("down", gap + 3), ("left", gap - 1), ("right", gap + 1)):
            if to < 0 or to > 8 or to // 3 != gap // 3 and to % 3 != gap % 3:
                continue
            after = slide(position, gap, to)
            if after not in depth:
                depth[after] = depth[position] + 1
                todo.append(after)
                log.append("%-5s %s %5.2f %03d" % (name.title(), after, n / 7, depth[after]))
    return sum([int(line.rsplit(" ", 1)[1]) + len(line) for line in log])
