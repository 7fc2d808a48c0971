# A Connect4 bot in Starlark, a small dialect of Python. Save it, and watch it play.

# What each step away from the middle column costs, against a luck of 0 to 9.
MIDDLE = 1  # tune 0..20

def drop(board, memory):
    """Returns the column to play, from 0 at the left. F1 lists all that a board knows."""
    scores = {}
    for column in board.moves():
        scores[column] = score(board, column)
        draw.label(board.landing(column), scores[column])
    return max(scores, key = scores.get)

def score(board, column):
    if board.wins(column):
        return 1000
    if board.wins(column, board.enemy):
        return 900

    # Next idea: look at board.after(column), where the enemy may win on top of this disc.
    return random.randrange(10) - MIDDLE * abs(column - board.width // 2)
