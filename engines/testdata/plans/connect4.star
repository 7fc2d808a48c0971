def drop(board, memory):
    mix = board.played + board.me + 2 * board.enemy + (board.last or 0)
    for x in range(board.width):
        for y in range(board.height):
            mix += board.cell(x, y) * (x + 3 * y)
    column = board.moves()[mix % len(board.moves())]
    draw.label(board.landing(column), mix)
    return column
