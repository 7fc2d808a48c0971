# Monte Carlo tree search for Connect4, with random playouts on lists.
def wins(columns, x, player):
    y = len(columns[x]) - 1
    for dx, dy in ((1, 0), (0, 1), (1, 1), (1, -1)):
        run = 1
        for sign in (1, -1):
            a, b = x + sign * dx, y + sign * dy
            while a >= 0 and a < 7 and b >= 0 and b < len(columns[a]) and columns[a][b] == player:
                run += 1
                a, b = a + sign * dx, b + sign * dy
        if run >= 4:
            return True
    return False

def below(state, n):
    state[0] = (state[0] * 6364136223846793005 + 1442695040888963407) % (1 << 64)
    return (state[0] >> 33) % n

def bound(child, visits):
    return child["score"] / child["visits"] + visits / (8.0 + visits) / child["visits"]

def work():
    state, root = [1], {"visits": 0, "score": 0.0, "children": {}}
    for _ in range(250):
        columns, path, player, winner, inside = [[] for _ in range(7)], [root], 1, 0, True
        while not winner:
            legal = [x for x in range(7) if len(columns[x]) < 6]
            if not legal:
                break
            node = path[-1]
            untried = [x for x in legal if x not in node["children"]] if inside else legal
            if untried:
                x = untried[below(state, len(untried))]
            else:
                x = max(legal, key = lambda x: bound(node["children"][x], node["visits"]))
            if inside:
                path.append(node["children"].setdefault(x, dict(visits = 0, score = 0.0, children = {})))
                inside = not untried
            columns[x].append(player)
            winner = player if wins(columns, x, player) else 0
            player = 3 - player
        for depth, node in enumerate(path):
            node["visits"] += 1
            node["score"] += 0.5 if not winner else float(winner == 2 - depth % 2)
    return max([child["visits"] for child in root["children"].values()])
