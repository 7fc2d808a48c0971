# Gives each column a score and plays the best. It wins and blocks, does not
# open the slot above to the opponent's four, and likes the middle.
#
#   r4, r5    the column and row under study
#   r11       that column's score
#   r12       the best so far, as score*64 + column
#   r13       where a subroutine returns to
#   r14, r15  the board's width and height

.label _move
    mov r14, r1
    mov r15, r2
    lw r12, 0
    mov r4, r14

.label _study
    decr r4
    la r13, _have_row
    j _free_row
.label _have_row
    mov r0, r15
    beq r5 r0 _next_column

    lw r6, 1
    la r13, _tried_mine
    j _makes_four
.label _tried_mine
    b r0 _play

    lw r6, 2
    la r13, _tried_theirs
    j _makes_four
.label _tried_theirs
    lw r11, 500         # a block comes before all else
    b r0 _scored

    lw r11, 100
    incr r5
    mov r0, r15
    beq r5 r0 _centre
    la r13, _tried_above
    j _makes_four
.label _tried_above
    beqz r0 _centre
    lw r11, 1           # it would hand over the game: a last resort

.label _centre          # add the distance to the nearer edge, and some luck
    decr r0, r14
    mov r1, r4
    sub r0 r1
    mov r0, r4
    blt r1 r0 _nearer
    mov r1, r4
.label _nearer
    add r1 r11
    lw r0, 2
    rnd r0
    add r0 r11

.label _scored
    lw r0, 64
    mul r0 r11
    add r4 r11
    mov r0, r12
    ble r11 r0 _next_column
    mov r12, r11
.label _next_column
    b r4 _study
    lw r4, 63
    and r12 r4

.label _play
    mov r0, r4
    yield
    j _move

# Would a disc of colour r6 in column r4, row r5 make four in a row?
# Returns to r13 with the answer, 0 or 1, in r0. Overwrites r1-r3 and r7-r10.
.label _makes_four
    lla r7, _directions
.label _next_direction
    lwi r8, r7          # r8, r9 = a step in x and in y
    incr r7
    lwi r9, r7
    incr r7
    mov r0, r8
    or r9 r0
    b r0 _count
    j r13               # the end of the table, and r0 is 0
.label _count
    lw r10, 3           # discs still missing on this line
.label _walk
    mov r1, r4
    mov r2, r5
.label _step
    add r8 r1
    add r9 r2
    mov r0, r14
    bge r1 r0 _turn     # unsigned, so -1 is off the board too
    mov r0, r15
    bge r2 r0 _turn
    lw r3, 4
    add r2 r3
    mov r0, r1
    mul r15 r0
    add r3 r0
    lw r0, r0
    bne r6 r0 _turn
    decr r10
    b r10 _step
    lw r0, 1
    j r13
.label _turn
    lw r0, -1
    mul r0 r8
    mul r0 r9
    beq r8 r0 _walk     # that was the walk to the right: now to the left
    j _next_direction

.label _directions
    .word 1             # across
    .word 0
    .word 1             # rising
    .word 1
    .word 1             # falling
    .word -1
    .word 0             # down; nothing lies above a new disc
    .word -1
    .word 0
    .word 0

# Finds the lowest free row of column r4, or the height if it is full.
# Returns to r13 with the row in r5. Overwrites r0 and r1.
.label _free_row
    lw r1, 4
    mov r0, r4
    mul r15 r0
    add r0 r1           # the column's bottom slot
    lw r5, 0
.label _climb
    lw r0, r1
    beqz r0 _climbed
    incr r1
    incr r5
    mov r0, r15
    blt r5 r0 _climb
.label _climbed
    j r13
