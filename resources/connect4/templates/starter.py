"""A Kaggle ConnectX agent. Save it, watch it play, and submit this same file."""
import random
import sys

# The penalty for each column from the middle. Scores also get a random 0 to 9.
MIDDLE = 1  # tune 0..20


def landing_row(obs, config, column):
    """obs.board lists the rows from the top: 0 is empty, 1 and 2 are the players."""
    return obs.board[column :: config.columns].count(0) - 1


def wins(obs, config, column, mark):
    """Tells whether a disc of this mark, dropped in the column, completes a line."""
    row = landing_row(obs, config, column)

    def run(dx, dy):
        x, y, length = column + dx, row + dy, 0
        while (0 <= x < config.columns and 0 <= y < config.rows
               and obs.board[y * config.columns + x] == mark):
            x, y, length = x + dx, y + dy, length + 1
        return length

    return any(run(dx, dy) + 1 + run(-dx, -dy) >= config.inarow
               for dx, dy in ((1, 0), (0, 1), (1, 1), (1, -1)))


def score(obs, config, column):
    if wins(obs, config, column, obs.mark):
        return 1000
    if wins(obs, config, column, 3 - obs.mark):
        return 900
    # Next idea: the enemy may win on top of this disc.
    return random.randrange(10) - MIDDLE * abs(column - config.columns // 2)


# The last function in the file is the one that plays.
def agent(obs, config):
    """Returns the column to play, from 0 at the left."""
    scores = {column: score(obs, config, column)
              for column in range(config.columns) if obs.board[column] == 0}
    for column, value in scores.items():
        # This draws on the board, where rows count from the bottom.
        # Other prints show in the Log.
        height = config.rows - 1 - landing_row(obs, config, column)
        print("draw label", column, height, value, file=sys.stderr)
    return max(scores, key=scores.get)
