#!/usr/bin/env python3
"""A SharedMem bot in Python. Save it, and watch it play. F1 has the rules."""
import random
import sys

# A cell waits until it holds this much.
RIPE = 16  # tune 4..100


def play(chip, size):
    """Yields moves.

    chip[row * size + column] is positive for my cells, negative for the enemy's.
    """
    for cell, value in enumerate(chip):
        if value <= 0:
            continue
        targets = [n for n in neighbours(cell, size) if chip[n] <= 0]
        if targets and value >= RIPE:
            yield cell, random.choice(targets), value // 2
        elif targets:
            # Standard error shows in the Log, or draws on the board.
            # This marks a front cell that is still ripening.
            print("draw cell", cell % size, cell // size, file=sys.stderr)


def neighbours(cell, size):
    row, column = divmod(cell, size)
    return [r * size + c
            for r in range(max(row - 1, 0), min(row + 2, size))
            for c in range(max(column - 1, 0), min(column + 2, size))
            if (r, c) != (row, column)]


def main():
    """Reads "size thread", and then the chip each round.

    Answers with a line a move, and an empty one.
    """
    size, thread = map(int, input().split())
    sign = 1 if thread == 1 else -1
    random.seed(thread)  # the same game each time, so that you see what an edit changed
    while True:
        rows = [sys.stdin.readline() for _ in range(size)]
        if not rows[-1]:
            return  # the game is over
        chip = [sign * int(number) for row in rows for number in row.split()]
        for move in play(chip, size):
            print(*move)
        print(flush=True)  # without the flush, the answer never arrives


if __name__ == "__main__":
    main()
