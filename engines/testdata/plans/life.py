import json
import sys

cells = {}
for number, line in enumerate(sys.stdin):
    turn = json.loads(line)
    if number == 0:
        acorn = turn["patterns"]["acorn"]
    for x, y, *cell in turn["cells"]:
        cells[x, y] = cell
    mix = turn["scores"][turn["players"].index(2)]["territory"] + turn["balance"]
    for owner, alive, coins in cells.values():
        mix += alive + (7 * coins if owner == turn["me"] else 3 + 5 * coins)
    x, y = turn["home"][0] + mix % 40, turn["home"][1] + turn["generation"] % 30
    print("draw heat", x, y, mix, file=sys.stderr)
    print(json.dumps({
        "place": [[x + dx, y + dy] for dx, dy in acorn],
        "stamp": [["glider", x - 500, y, mix % 4, mix % 3 == 0]],
        "wait": 4,
    }), flush=True)
