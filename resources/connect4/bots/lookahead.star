# Looks a few moves ahead by negamax with alpha-beta pruning, and judges the
# positions at the end by their threats: free slots that would make four in a row.
#
# It writes the value of each column on the board, and marks both sides' threats.

DEPTH = 3  # tune 1..4
THREAT = 10  # what a threat is worth, where a step toward the middle is worth 1
WIN = 10000
EFFORT = 400000  # bounds the slots that one move looks at, on a large board

def drop(board, memory):
    depth = affordable_depth(board)
    values = {}
    for column in middle_first(board):
        value = -search(board.after(column), depth - 1, -2 * WIN, 2 * WIN)
        draw.label(board.landing(column), in_words(value))
        values[column] = value - abs(column - board.width // 2)

    for slot in board.threats(board.me):
        draw.cell(slot, "green")
    for slot in board.threats(board.enemy):
        draw.cell(slot, "purple")
    best = max(values.values())
    draw.plot("value", max(-100, min(best, 100)))
    return random.choice([column for column in values if values[column] == best])

def search(board, depth, alpha, beta):
    """The value of a position for the player to move. Outside alpha and beta it is only a bound."""
    if board.winner:
        return -WIN - 100 * depth  # the sooner, the worse
    moves = middle_first(board)
    if not moves:
        return 0
    for column in moves:
        if board.wins(column):
            return WIN + 100 * (depth - 1)
    if depth == 0:
        return THREAT * (len(board.threats(board.me)) - len(board.threats(board.enemy)))

    for column in moves:
        alpha = max(alpha, -search(board.after(column), depth - 1, -beta, -alpha))
        if alpha >= beta:
            break  # the opponent has a better way than to come here
    return alpha

def middle_first(board):
    """The best moves tend to be near the middle, and trying them first prunes the most."""
    middle = board.width // 2
    return sorted(board.moves(), key = lambda column: abs(column - middle))

def affordable_depth(board):
    depth, slots = 1, board.width * board.width * board.height
    while depth < DEPTH and slots * board.width <= EFFORT:
        depth, slots = depth + 1, slots * board.width
    return depth

def in_words(value):
    if abs(value) < WIN // 2:
        return value
    return "win" if value > 0 else "loss"
