import sys

size, _ = map(int, input().split())
while True:
    chip = [int(n) for _ in range(size) for n in sys.stdin.readline().split()]
    if not chip:
        break
    for cell, value in enumerate(chip):
        y, x = divmod(cell, size)
        targets = [n for n in range(size * size) if max(abs(n % size - x), abs(n // size - y)) == 1 and chip[n] <= 0]
        if targets and value >= 8:
            target = targets[value % len(targets)]
            print(cell, target, value // 2)
            print("draw arrow", x, y, target % size, target // size, "blue", file=sys.stderr)
    print(flush=True)
