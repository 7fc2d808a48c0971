# Alpha-beta with a transposition table under 64-bit Zobrist keys.
def keys(n):
    z, all = 88172645463325252, []
    for _ in range(n):
        z ^= (z << 13) & 0xFFFFFFFFFFFFFFFF
        z ^= z >> 7
        z ^= (z << 17) & 0xFFFFFFFFFFFFFFFF
        all.append(z)
    return all

KEYS = [keys(32)[:16], keys(32)[16:]]

def search(cells, key, player, depth, alpha, beta, table):
    known = table.get(key)
    if known != None and known[0] >= depth:
        return known[1]
    if depth == 0:
        return key % 201 - 100
    best = -1000
    for i in range(16):
        if cells[i] == None:
            cells[i] = player
            best = max(best, -search(cells, key ^ KEYS[player][i], 1 - player, depth - 1, -beta, -max(alpha, best), table))
            cells[i] = None
            if best >= beta:
                break
    table[key] = (depth, best)
    return best

def work():
    table = {}
    return search([None] * 16, 0, 0, 5, -1000, 1000, table) + len(table)
