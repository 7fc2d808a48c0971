# A TacTix bot in Starlark, a small dialect of Python. Save it, and watch it play.
#
# take() is called on each of your turns, and returns a move: (x1, y1, x2, y2),
# the two ends of an unbroken run of tokens in one row or column. Whoever takes
# the last token wins. An illegal move loses. (0, 0) is the top left cell.
#
#   board.width, board.height
#   board.tokens        how many tokens are left
#   board.has(x, y)     whether a cell holds one
#   board.moves()       all legal moves
#   board.components()  the groups of tokens that touch, each a tuple of (x, y)
#   board.after(move)   the board that a move would leave
#   board.last          the opponent's move, or None
#   board.token(n)      the nth token's (x, y), quick on a board of any size
#   memory              a dict that lasts from turn to turn
#   random              random(), randint(a, b), choice(list), shuffle(list)
#   print(...)          shows in the inspector and the log

def take(board, memory):
    if board.tokens > 100:
        return board.token(0)  # too many moves to look at them all

    moves = board.moves()
    for move in moves:
        rest = board.after(move)

        # An even number of lone tokens wins: the two of you take one each.
        if rest.tokens % 2 == 0 and len(rest.components()) == rest.tokens:
            print("only", rest.tokens, "lone tokens are left")
            return move

        # Next idea: two components of the same shape cancel in the same way.

    return random.choice(moves)
