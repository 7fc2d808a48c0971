# The top level of each bot in prices.tsv. That table was recorded from the evaluator
# of the release that wrote version 1 replays. In its first column ¶ ends a line.
TABLE = {i * 3: i for i in range(140)}
CROWDED = set([i << 32 for i in range(130)])
FIXED = [3, 1, 2]
def f(a = 0, b = 5, *rest):
    return a - b + len(rest)
def g(a, *, b = 1, **more):
    return a, b, more
def one(a):
    return a
def adder(n):
    return lambda m: n + m
def nest(n, wrap = tuple):
    x = (1,)
    for _ in range(n):
        x = wrap([x])
    return x
def start():
    return 2, [4, 0, 2, 7], {0: 1, 2: 3, "a": 4}, set([1, 2, (1, 2)]), "a b,c"
