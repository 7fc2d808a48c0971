import sys

import plan

size = int(input().split()[0])
for number, _ in enumerate(sys.stdin, 1):
    if number % size == 0:
        print(plan.ANSWER, flush=True)
