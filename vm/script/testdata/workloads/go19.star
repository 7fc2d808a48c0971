# Go on 19x19 with bitboards of 380 bits: groups and their liberties.
WIDTH = 20
BOARD = sum([((1 << 19) - 1) << WIDTH * y for y in range(19)])

def around(stones):
    return (stones << 1 | stones >> 1 | stones << WIDTH | stones >> WIDTH) & BOARD

def group(seed, stones):
    while True:
        grown = (seed | around(seed)) & stones
        if grown == seed:
            return seed
        seed = grown

def work():
    mine, theirs, x, captures, seen = 0, 0, 1, 0, {}
    for turn in range(900):
        x = (x * 75 + 74) % 65537
        stone = (1 << x % 380) & BOARD & ~(mine | theirs)
        mine |= stone
        touched = around(stone) & theirs
        while touched:
            chain = group(touched & -touched, theirs)
            touched &= ~chain
            if not around(chain) & ~(mine | theirs):
                theirs ^= chain
                captures += 1
        seen[mine, theirs] = turn
        mine, theirs = theirs, mine
    return captures + len(seen) + mine % 1000003
