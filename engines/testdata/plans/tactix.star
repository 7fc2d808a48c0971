def take(board, memory):
    x, y = board.token((7 * board.played + sum(board.last or [])) % board.tokens)
    draw.plot("tokens left", board.tokens)
    return (x, y, x + 1, y) if board.has(x + 1, y) else (x, y)
