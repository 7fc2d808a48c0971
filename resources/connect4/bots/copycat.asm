# Plays on top of the opponent's last disc. If that column is full it tries the
# ones to its right, and goes round to the left edge.
#
# This bot has a bug, left in as an exercise for the debugger: now and then it
# loses on time, late in a game.
#
#   r4  the column to try
#   r5  the board's width

.label _move
    mov r4, r0
    mov r5, r1
    incr r0
    b r0 _check_room
    decr r4, r1         # the opponent has not moved yet: open anywhere
    rnd r4

.label _check_room
    incr r6, r4
    mul r2 r6
    lw r7, 3
    add r7 r6           # the top slot is at 4 + r4*height + (height-1)
    lw r6, r6
    beqz r6 _play

    # It is full: on to the next.
    incr r4
    blt r4 r5 _check_room
    lw r4, 0            # past the right edge: go round
    j _check_room

.label _play
    mov r0, r4
    yield
    j _move
