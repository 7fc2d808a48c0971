"""A Lambda-Man in Python. Save it, and watch it play. F1 has the rules."""
import collections
import json
import random
import sys

# It keeps off the squares within this many moves of a dangerous ghost, walls or not.
CAUTION = 1  # tune 0..8

WALL, EMPTY, PILL = 0, 1, 2
STEPS = [(0, -1), (1, 0), (0, 1), (-1, 0)]  # up, right, down, left


def steer(turn, maze):
    """Returns a direction, 0 to 3: the first step toward the nearest pill.

    maze[y][x] is a tile.
    """
    # Next idea: a frightened ghost, with vitality 1, is worth at least 20 pills.
    ghosts = [ghost["position"] for ghost in turn["ghosts"] if ghost["vitality"] == 0]
    start = tuple(turn["position"])
    first_step, queue = {start: None}, collections.deque([start])
    while queue:
        x, y = here = queue.popleft()
        if maze[y][x] == PILL and here != start:
            # On standard error, this draws. Other lines show in the Log.
            print("draw arrow", *start, x, y, file=sys.stderr)
            return first_step[here]
        for direction, (dx, dy) in enumerate(STEPS):
            there = (x + dx, y + dy)
            is_open = maze[y + dy][x + dx] != WALL
            if is_open and there not in first_step and is_safe(there, ghosts):
                first_step[there] = direction if here == start else first_step[here]
                queue.append(there)

    safe = [step for step in first_step.values() if step is not None]
    return random.choice(safe or range(4))


def is_safe(square, ghosts):
    return all(abs(square[0] - x) + abs(square[1] - y) > CAUTION for x, y in ghosts)


def main():
    """Reads one line of JSON for each turn, and writes one."""
    for number, line in enumerate(sys.stdin):
        turn = json.loads(line)
        if number == 0:
            # A game repeats, so that you see what an edit changed.
            random.seed(turn["seed"])
            maze = turn["map"]  # only the first line has it
        for x, y in turn["eaten"]:
            maze[y][x] = EMPTY
        print(json.dumps({"direction": steer(turn, maze)}), flush=True)


if __name__ == "__main__":
    main()
