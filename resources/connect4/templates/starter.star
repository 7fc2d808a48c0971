# A Connect4 bot in Starlark, a dialect of Python.
# Save it, and watch it play. F1 has the rules.

# The penalty for each column from the middle.
# Scores also get a random 0 to 9.
MIDDLE = 1  # tune 0..20

# Returns the column to play, from 0 at the left.
def drop(board, memory):
    scores = {}
    for column in board.moves():
        scores[column] = score(board, column)
        slot = board.landing(column)
        draw.label(slot, scores[column])
    return max(scores, key = scores.get)

def score(board, column):
    if board.wins(column):
        return 1000
    if board.wins(column, board.enemy):
        return 900

    # Next idea: in board.after(column), the enemy
    # may win on top of this disc.
    away = abs(column - board.width // 2)
    return random.randrange(10) - MIDDLE * away
