# Conway's Life on a set of cells, and flood fills with set operations.
AROUND = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy]

def step(alive):
    counts = {}
    for x, y in alive:
        for dx, dy in AROUND:
            cell = (x + dx, y + dy)
            counts[cell] = counts.get(cell, 0) + 1
    return set([cell for cell, n in counts.items() if n == 3 or n == 2 and cell in alive])

def work():
    alive, ever, changes = set([(1, 0), (2, 0), (0, 1), (1, 1), (1, 2)]), set(), 0
    for _ in range(70):
        after = step(alive)
        changes += len(after ^ alive) + len(after & alive) + len(after - ever)
        for cell in after:
            ever.add(cell)
        alive = after
    return changes + len(ever | alive)
