# Takes the longest run that it sees, and thinks only about the very end.

def take(board, memory):
    if board.tokens <= 12:
        for move in board.moves():
            rest = board.after(move)
            if rest.tokens % 2 == 0 and len(rest.components()) == rest.tokens:
                return move  # only lone tokens are left, and the last will be ours

    # A handful of samples keeps this quick on a sheet of any size.
    runs = []
    for _ in range(8):
        x, y = board.token(random.randint(0, board.tokens - 1))
        runs.append(run_through(board, x, y, 1, 0))
        runs.append(run_through(board, x, y, 0, 1))
    return max(runs, key = length)

def run_through(board, x, y, dx, dy):
    """Returns the move that takes the whole row or column of tokens around (x, y)."""
    back = reach(board, x, y, -dx, -dy)
    ahead = reach(board, x, y, dx, dy)
    return (x - back * dx, y - back * dy, x + ahead * dx, y + ahead * dy)

def reach(board, x, y, dx, dy):
    for n in range(1, 1000):
        if not board.has(x + n * dx, y + n * dy):
            return n - 1
    return 999

def length(move):
    x1, y1, x2, y2 = move
    return x2 - x1 + y2 - y1 + 1
