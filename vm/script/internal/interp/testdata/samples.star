# Each sample sets result, unless it is marked as one that must not succeed.
def outer(a):
    count = [0]
    def middle():
        def inner():
            count[0] += a
            return count[0]
        return inner
    a += 10
    return middle()
bump = outer(1)
result = bump(), bump(), [g() for g in [lambda: i for i in range(3)]]
# ---
def f(a, b = 2, *rest, c, d = 4, **more):
    return a, b, rest, c, d, more
def g(a, *, b = 1):
    return a, b
result = f(1, c = 3), f(1, 2, 3, 4, c = 5, e = 6), f(c = 1, *[7], **{"d": 0, "z": 1}), g(1), g(b = 2, a = 3)
# ---
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)
def depth(n):
    return [n, depth(n - 1) if n else 0, n][2] + 1
result = fib(15), depth(500)
# ---
def find():
    i = 0
    while True:
        i += 1
        for j in (1, 2, 3):
            if j == 2:
                break
            elif i % 2:
                continue
            else:
                pass
            if i > 5:
                return i, j
result = find(), [[(lambda: [z for z in (x, y)])() for y in range(x)] for x in range(3)]
# ---
order = []
def note(x):
    order.append(x)
    return x
a = [0, 0]
note(a)[note(0)] = note(5)
note(a)[note(1)] += note(6)
(x, (y, z)), [w] = (1, [2, 3]), "a".elems()
result = order, x, y, z, w
# ---
a = [1]
b = a
b += (2,)
b += b
t = (1,)
u = t
u += (2,)
a.append(a)
d = {}
d["me"] = d
result = a, t, u, str(a), "%s" % [d], b"ab"[1:] + b"c"
# ---
big = {i * 7: i for i in range(1000)}
big.update([(i, i) for i in range(500)], k = 1)
big.pop(7)
big.popitem()
s = set([i % 300 for i in range(5000)])
s.update(range(250, 400))
s.pop()
result = big, s, big == dict(big), s.issubset(range(500)), s - set([5]), s ^ set([1000])
# ---
def f():
    x = x + 1  # fails
f()
# ---
def f(a, *, b):
    pass
f(1)  # fails
# ---
def f(**k):
    pass
f(a = 1, **{"a": 2})  # fails
# ---
a = [1]
for x in a:
    a.append(x)  # fails
# ---
a, b = 1, 2, 3  # fails
# ---
x = sorted([3, 1],
           key = lambda v: 1 // 0)  # fails
# ---
"a".b = 1  # fails
