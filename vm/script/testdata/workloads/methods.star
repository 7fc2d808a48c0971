# Fields and methods of a game's object. The benchmark writes it in Python for Python.
def work():
    total = 0
    for _ in range(20):
        for y in range(board.height):
            for x in range(board.width):
                if board.has(x, y) and not board.has(x + 1, y):
                    total += board.rows[y][x]
    return total
