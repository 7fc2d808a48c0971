# Flood fills by whole sets: who reaches each cell first.
N = 24
FREE = set([(x, y) for x in range(N) for y in range(N) if (x * 3 + y * 5) % 13])
NEXT = {(x, y): set([(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]) & FREE for x, y in FREE}

def spread(front):
    reached = set()
    for cell in front:
        reached.update(NEXT[cell])
    return reached

def work():
    total, before = 0, set()
    for start in range(1, 12):
        mine, theirs = set([(start, 0)]), set([(N - 1, N - 3)])
        owned, seen = set(mine), mine | theirs
        while mine or theirs:
            mine, theirs = spread(mine) - seen, spread(theirs) - seen
            tied = mine.intersection(theirs)
            seen.update(mine, theirs)
            owned |= mine - tied
        total += len(owned) + int(owned == before) + int(seen == FREE) + int(owned.issubset(FREE))
        before = owned
    return total
