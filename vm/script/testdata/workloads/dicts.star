# A search tree of dicts with named fields, and an index by coordinates.
def node(parent, move):
    return {"parent": parent, "move": move, "visits": 0, "wins": 0, "children": []}

def work():
    root, places, x = node(None, 0), {}, 7
    for _ in range(2500):
        at = root
        while len(at["children"]) == 3:
            x = (x * 1103 + 12345) % 32749
            at = at["children"][x % 3]
        child = node(at, x % 49)
        at["children"].append(child)
        places.setdefault((x % 30, x % 17), []).append(child["move"])
        while child != None:
            child["visits"] += 1
            child["wins"] += x & 1
            child = child["parent"]
    total = 0
    for (column, row), moves in places.items():
        total += column * row + len(moves)
    return total + root["wins"]
