# Bitboards and hashes that use all 64 bits.
FULL = 0xFFFFFFFFFFFFFFFF
INNER = 0x7E7E7E7E7E7E7E7E

def mix(z):
    z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & FULL
    z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & FULL
    return z ^ (z >> 31)

def moves(mine, theirs):
    found = 0
    for shift, mask in ((1, INNER), (7, INNER), (8, FULL), (9, INNER)):
        between = theirs & mask
        up, down = (mine << shift) & between, (mine >> shift) & between
        for _ in range(5):
            up |= (up << shift) & between
            down |= (down >> shift) & between
        found |= (up << shift) | (down >> shift)
    return found & ~(mine | theirs) & FULL

def count(bits):
    n = 0
    while bits:
        bits &= bits - 1
        n += 1
    return n

def work():
    total, seed, seen = 0, 1, {}
    for i in range(700):
        seed = mix(seed + i)
        mine = seed & mix(seed)
        seen[seed] = count(moves(mine, mix(mine) & ~mine))
        total += seen[seed]
    return total
