# Grids made, turned and summed by comprehensions.
def work():
    n, total = 24, 0
    grid = [[(x * y + x) % 7 for x in range(n)] for y in range(n)]
    for turn in range(40):
        grid = [list(column) for column in zip(*grid)]
        grid = [[(value + turn + x) % 9 for x, value in enumerate(row)] for row in grid]
        free = [(x, y) for y in range(n) for x in range(n) if grid[y][x] < 3]
        distance = {cell: abs(cell[0] - 12) + abs(cell[1] - 12) for cell in free}
        total += sum([sum(row) for row in grid]) + sum(distance.values())
        total += len([row for row in grid if any([value == 8 for value in row[:4]]) and 0 in row])
    return total
