# Plays perfectly once every component is small, by the theory of Nim.
#
# Each component has a nimsum: the least number that is not the nimsum of
# something that a move leaves of it. A board's nimsum is the xor of those of its
# components, and the way to win is always to leave 0.
#
# A set of tokens is one whole number here, with a bit for each cell, so that a
# shift moves a whole shape. Rows are ROW bits apart.

SMALL = 9  # the most tokens in a component that it solves
ROW = SMALL + 1  # leaves an empty column between the rows

def take(board, memory):
    if board.tokens > 500:
        return board.token(random.randint(0, board.tokens - 1))
    components = board.components()
    largest = max(components, key = len)
    if len(largest) > SMALL:
        for cell in largest:
            draw.cell(cell, "grey")  # too large to solve, so it wears this one down
        return random.choice(largest)

    shapes = [pack(cells) for cells in components]
    total = 0
    for cells, (shape, _, _) in zip(components, shapes):
        value = nimsum(shape, memory)
        total ^= value
        draw.label(cells[0], value)
    draw.plot("nimsum", total)
    if memory.get("winning") != (total != 0):
        memory["winning"] = total != 0
        print("the nimsum is %d, so I should %s" % (total, "win" if total else "lose"))

    # Find a component that can be changed by exactly the total.
    for shape, left, top in shapes:
        wanted = nimsum(shape, memory) ^ total
        for taken, first, last in moves(shape):
            if nimsum(shape ^ taken, memory) == wanted:
                return (left + first % ROW, top + first // ROW, left + last % ROW, top + last // ROW)
    return random.choice(largest)  # lost, unless the opponent slips

def pack(cells):
    """Returns the cells as bits, and the column and row that bit 0 stands for."""
    left = min([x for x, _ in cells])
    top = cells[0][1]
    shape = 0
    for x, y in cells:
        shape |= 1 << ((y - top) * ROW + x - left)
    return shape, left, top

# From a number with one bit set to the place of that bit.
PLACE = {1 << place: place for place in range(ROW * ROW)}

def moves(shape):
    """Lists each move as the tokens that it takes, and the places of its two ends."""
    found = []
    rest = shape
    while rest:
        token = rest & -rest
        rest ^= token
        first = PLACE[token]
        found.append((token, first, first))
        for step in (1, ROW):
            taken, last = token, first + step
            while shape >> last & 1:
                taken |= 1 << last
                found.append((taken, first, last))
                last += step
    return found

def nimsum(tokens, known):
    """Returns the nimsum of any set of tokens. `known` remembers connected ones."""
    total = 0
    while tokens:
        # Spread from the first token until the whole piece is found.
        first = tokens & -tokens
        piece, before = first, 0
        while piece != before:
            before = piece
            piece |= (piece << 1 | piece >> 1 | piece << ROW | piece >> ROW) & tokens
        tokens ^= piece

        piece //= first  # the same shape is the same number wherever it lay
        if piece not in known:
            options = {nimsum(piece ^ taken, known): True for taken, _, _ in moves(piece)}
            value = 0
            while value in options:
                value += 1
            known[piece] = value
        total ^= known[piece]
    return total
