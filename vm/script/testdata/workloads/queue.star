# Lists as stacks and queues, copied and searched.
def work():
    total = 0
    for start in range(40):
        todo, done, path = [start], [False] * 200, []
        while todo:
            at = todo.pop(0) if start % 2 else todo.pop()
            if done[at]:
                continue
            done[at] = True
            path = path[-8:] + [at]
            todo.extend([(at * 3 + 1) % 200, (at + 7) % 200])
            if at + 1 in path:
                total += path.index(at + 1)
            total += path[0]
    return total
