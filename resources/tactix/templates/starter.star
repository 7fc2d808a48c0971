# A TacTix bot in Starlark, a dialect of Python.
# Save it, and watch it play. F1 has the rules.

# With more tokens than this, it takes the first
# one and does not think.
THINK_AT = 20  # tune 0..40

# Returns the ends of a run, (x1, y1, x2, y2), or
# (x, y) for one token.
def take(board, memory):
    if board.tokens > THINK_AT:
        return board.token(0)

    moves = board.moves()
    for move in moves:
        rest = board.after(move)

        # An even number of lone tokens wins: the
        # two of you take one each.
        lone = len(rest.components()) == rest.tokens
        if lone and rest.tokens % 2 == 0:
            for cell in rest.cells():
                draw.cell(cell, "green")
            return move

        # Next idea: two components of the same
        # shape cancel in the same way.

    return random.choice(moves)
