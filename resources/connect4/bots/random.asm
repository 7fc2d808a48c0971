# Plays any column that has room, each with the same chance.

.label _move
    decr r0, r1
    rnd r0              # a column from 0 to width-1
    incr r4, r0
    mul r2 r4
    lw r5, 3
    add r5 r4           # its top slot is at 4 + r0*height + (height-1)
    lw r4, r4
    b r4 _move          # full: draw again
    yield
    j _move
