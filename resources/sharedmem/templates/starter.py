#!/usr/bin/env python3
"""A SharedMem bot in Python. Save it, and watch it play.

It reads "size thread" once, and then the chip each round: a line of numbers a
row, positive for thread 1 and negative for thread 2. It answers with a line
"source destination amount" for each move, and then an empty line.

A move goes from a cell of yours, at most once a round, to one of its neighbours,
and takes no more than the cell holds. An illegal move loses.

Standard output is for moves only. print(..., file=sys.stderr) shows in the log.
"""
import random
import sys

RIPE = 16  # a cell waits until it holds this much; try 4, or 100


def neighbours(cell, size):
    row, column = divmod(cell, size)
    return [r * size + c
            for r in range(max(row - 1, 0), min(row + 2, size))
            for c in range(max(column - 1, 0), min(column + 2, size))
            if (r, c) != (row, column)]


def play(chip, size):
    """Yields moves. chip[row * size + column] is positive for my cells, negative for the enemy's."""
    for cell, value in enumerate(chip):
        if value >= RIPE:
            targets = [n for n in neighbours(cell, size) if chip[n] <= 0]
            if targets:
                yield cell, random.choice(targets), value // 2


def main():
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
