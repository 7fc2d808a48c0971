import json
import sys

STEPS = [(0, -1), (1, 0), (0, 1), (-1, 0)]
for number, line in enumerate(sys.stdin):
    turn = json.loads(line)
    assert ("map" in turn) == (number == 0)
    if number == 0:
        maze = turn["map"]
    for x, y in turn["eaten"]:
        maze[y][x] = 1
    mix = sum(turn[key] for key in ("tick", "score", "lives", "fright", "direction")) + sum(row.count(2) for row in maze)
    for ghost in turn["ghosts"]:
        mix += ghost["position"][0] + 3 * ghost["position"][1] + ghost["direction"] + ghost["vitality"]
    x, y = turn["position"]
    ways = [way for way in turn["moves"] if maze[y + STEPS[way][1]][x + STEPS[way][0]] in (2, 3)] or turn["moves"]
    print("draw line", x, y, mix, 0, file=sys.stderr)
    print(json.dumps({"direction": ways[mix % len(ways)]}), flush=True)
