# The champion: an alpha-beta search that deepens until its time is nearly up.
# It suits any board up to 32 x 32 and any budget from 3,000 instructions, and
# can take over a game at any move.
#
# WINDOWS. A window is four slots in a line. The bot keeps one word for each,
# to which its own discs add 1 and the opponent's 4. A disc is worth what it
# adds to the windows around it, and what it spoils of the opponent's.
#
# THREATS. When a window comes to hold three discs of one side and no other,
# its free slot is flagged. Wins, forced blocks and moves that must not be made
# then cost one look at a flag each.
#
# THE TRAIL. Before a move changes a word, the word's value and address go on a
# stack. Taking the move back is copying them home.
#
# THE CLOCK. No more than some 400 instructions pass between two looks at the
# clock. When time is up the bot yields on the spot, however deep the search
# is, and takes back the moves under study at the start of its next turn.
#
# Data memory. A "cell" is the address 0x0800 + 64*x + y.
#   cell                flags: 1 our threat, 4 their threat, 2 taken. The cells
#                       just above and below each column count as taken.
#   not cell            the address of the cell's list of windows, once made
#   cell + 0x1000 * n   the window that starts at the cell and runs
#                       1 across, 2 up, 3 rising, 4 falling
#   0x5000...           the lists of windows, each ended by 0
#   0x9800...           the search's stack: 8 words a ply
#   0xA000...           the trail
#   0xFF80...           the variables at the end of this file
#
# Registers. A "column" is an address in _columns, where its next free cell is.
#   r0-r3  scratch                       r10  the column being tried
#   r4     alpha, the best value so far  r11  that column's free cell
#   r5     beta, enough for a cut-off    r12  the side to move: 1 us, 4 them
#   r6     plies left to search          r13  where a subroutine returns to
#   r7     the score, for the mover      r14  the top of the trail
#   r8     the next column to try        r15  this ply's frame, which starts
#   r9     the column tried first             with the best column found

    j _start

# What a disc gains in one window, by what the window held before. A side's
# table is at 5 times its number. The entries left out are 0: a window that
# holds both colours is of no use to anybody. A gain is odd exactly if the disc
# is its side's third.
.offset 5               # we move, and the window holds
    .word 4             #   nothing
    .word 6             #   one of ours
    .word 7             #   two of ours
.offset 9
    .word 4             #   one of theirs
.offset 13
    .word 10            #   two of theirs
.offset 17
    .word 16            #   three of theirs
.offset 20              # they move, and it holds
    .word 4             #   nothing
    .word 4             #   one of ours
    .word 10            #   two of ours
    .word 16            #   three of ours
    .word 6             #   one of theirs
.offset 28
    .word 7             #   two of theirs

# A window along the floor needs nothing beneath it, so two discs there soon
# become a three with both ends open. These windows start from 28 instead of 0,
# which leads to a second pair of tables.
.offset 33              # we move, and a floor window holds
    .word 4             #   nothing
    .word 30            #   one of ours
    .word 61            #   two of ours
.offset 37
    .word 4             #   one of theirs
.offset 41
    .word 50            #   two of theirs
.offset 45
    .word 16            #   three of theirs
.offset 48              # they move, and it holds
    .word 4             #   nothing
    .word 4             #   one of ours
    .word 50            #   two of ours
    .word 16            #   three of ours
    .word 30            #   one of theirs
.offset 56
    .word 61            #   two of theirs
.offset 61              # past the last entry, three of theirs


# ---------------------------------------------------------------- The search
# Finds the position's value for the side to move, between alpha and beta, and
# goes to _searched with it in r0.

.label _search
    la r0, _columns
    lw r1, r0
    lw r8, 0            # the flags that any free cell has
    lw r9, 2            # "taken", if every one has it
.label _survey
    lw r1, r1
    or r1 r8
    and r1 r9
    incr r0
    lw r1, r0
    b r1 _survey
    mov r0, r7
    b r9 _searched      # the board is full
    mov r9, r12
    and r8 r9
    b r9 _forced        # the mover can win
    lw r9, 5
    and r8 r9
    b r9 _forced        # the mover must block

    # What was best at this ply last time is likely to be so again, and a good
    # first try makes for early cut-offs.
    la r8, _columns
    lw r9, r15
    mov r10, r9
    b r9 _try

.label _next_column
    mov r10, r8
    incr r8
    mov r0, r9
    beq r10 r0 _next_column
    lw r0, r10
    b r0 _try
    mov r0, r4
    j _searched

.label _try
    la r13, _in_time
    j _check_clock
.label _in_time
    lw r11, r10
    lw r0, r11
    b r0 _next_column   # it is full
.label _playable
    not r2, r11
    lw r2, r2
    b r2 _listed
    la r13, _listed
    j _list_windows
.label _listed
    mov r3, r7
    incr r0, r11
    lw r0, r0
    b r0 _flag_above
.label _study           # the move, which starts from the score r3
    b r6 _descend

    # At the horizon a move is not made: its gains are only added up.
    lw r0, 3
    rnd r0              # a little luck breaks ties, so that games differ
    add r3 r0
    lw r3, 5
    mul r12 r3
    lw r1, r2
.label _add_gain
    lw r1, r1
    add r3 r1
    lwi r1, r1
    add r1 r0
    incr r2
    lw r1, r2
    b r1 _add_gain

.label _weigh           # r0 is the value of the column r10
    mov r1, r4
    bles r0 r1 _next_column
    mov r4, r0
    sw r15, r10
    mov r1, r5
    blts r0 r1 _next_column

.label _searched
    lw r1, 0x9800
    beq r15 r1 _root_searched
    j _ascend
.label _root_searched
    j _deepen

.label _flag_above      # the move opens a cell that has the flags r0
    lw r1, 5
    xor r12 r1
    and r0 r1
    b r1 _hands_over
    and r12 r0
    beqz r0 _study
    incr r0, r11        # the mover's own threat will be blocked, and lost
    lla r13, _threat_lost
    j _threat_worth
.label _threat_lost
    sub r3 r0
    mov r3, r0
    j _study
.label _hands_over
    lw r0, 8
    add r15 r0          # the value of losing on the next ply
    j _weigh

.label _forced          # find the column whose free cell has the flag r9
    lla r13, _find_flag
    j _check_clock
.label _find_flag
    la r10, _before_columns
.label _not_there
    incr r10
    lw r11, r10
    lw r0, r11
    and r9 r0
    beqz r0 _not_there
    sw r15, r10
    not r0, r15         # the value of winning: the sooner, the higher
    beq r12 r9 _searched
    la r8, _before_columns  # which holds 0, so no other column is tried
    lw r0, 0x9A00
    bge r15 r0 _no_extension
    incr r6             # a block costs no depth, for the first 64 plies
.label _no_extension
    la r13, _playable
    j _check_clock

.label _descend
    incr r15
    sw r15, r4
    incr r15
    sw r15, r5
    incr r15
    sw r15, r6
    incr r15
    sw r15, r7
    incr r15
    sw r15, r8
    incr r15
    sw r15, r9
    incr r15
    sw r15, r10
    incr r15
    mov r7, r3
    lla r13, _dropped
    j _drop
.label _dropped
    lw r0, -1           # see it all from the other side
    mul r0 r7
    mov r1, r4
    mov r4, r5
    mov r5, r1
    mul r0 r4
    mul r0 r5
    lw r0, 5
    xor r0 r12
    decr r6
    la r13, _search
    j _check_clock

.label _ascend
    lw r11, -1
    mul r0 r11          # the value, for the side that moved
    lw r0, 5
    xor r0 r12
    decr r15
    lw r10, r15
    decr r15
    lw r9, r15
    decr r15
    lw r8, r15
    decr r15
    lw r7, r15
    decr r15
    lw r6, r15
    decr r15
    lw r5, r15
    decr r15
    lw r4, r15
    decr r15
    lla r13, _still_in_time
    j _check_clock
.label _still_in_time
    lla r13, _taken_back
    j _take_back
.label _taken_back
    mov r0, r11
    j _weigh


# ------------------------------------------------- Making and unmaking moves

# Drops a disc of side r12 into the column r10, whose free cell r11 has the
# list r2, and adds its worth to r7. Overwrites r0-r3, r8-r11 and r13.
.label _drop
    lw r0, 0
    sw r14, r0          # a 0 on the trail marks the start of a move
    incr r14
    sw r14, r11
    incr r14
    sw r14, r10
    incr r14
    incr r0, r11
    sw r10, r0          # the column grows
    lw r0, r11
    sw r14, r0
    incr r14
    sw r14, r11
    incr r14
    lw r0, 2
    sw r11, r0          # and the cell is taken

    mov r11, r13
    mov r8, r2
    lw r9, 4
    mul r12 r9          # finds the gain from a window's new word
    lw r10, 1
    lw r0, r8
.label _enter_window
    lw r1, r0
    sw r14, r1
    incr r14
    sw r14, r0
    incr r14
    add r12 r1
    sw r0, r1
    add r9 r1
    lwi r2, r1
    add r2 r7
    and r10 r2          # is the gain odd?
    b r2 _three
.label _next_window
    incr r8
    lw r0, r8
    b r0 _enter_window
    j r11

.label _three           # the window r0 has one free cell left: find it
    lw r1, 12
    srl r0 r1
    lla r2, _steps
    add r2 r1
    lwi r1, r1
    lw r2, 0x0FFF
    and r2 r0
    j _is_it_free
.label _step_on
    add r1 r0
.label _is_it_free
    lw r3, r0
    lw r2, 2
    and r3 r2
    b r2 _step_on
    mov r2, r12
    and r3 r2
    b r2 _flagged       # another window made the same threat
    sw r14, r3
    incr r14
    sw r14, r0
    incr r14
    or r12 r3
    sw r0, r3

    decr r1, r0
    lw r1, r1
    lw r2, 2
    and r1 r2
    b r2 _flagged       # it rests on a disc, so it can be blocked at once
    lla r13, _threat_made
    j _threat_worth
.label _threat_made
    add r0 r7
.label _flagged
    lla r13, _next_window
    j _check_clock

.label _steps           # from a cell of a window to the next
    .word 0
    .word 64            # across
    .word 1             # up
    .word 65            # rising
    .word 63            # falling

# Returns in r0 what a threat of side r12 is worth while it hangs in the air at
# the cell r0. When the other columns have filled up, somebody has to play
# beneath it, and its row decides who. Overwrites r1.
.label _threat_worth
    la r1, _parity
    lw r1, r1
    add r0 r1
    add r12 r1
    lw r0, 1
    and r0 r1
    lw r0, 60           # the other side, which then loses
    b r1 _worth_known
    lw r0, 20           # the threat's owner, who is then blocked
.label _worth_known
    j r13

# Undoes the latest move on the trail. Overwrites r0 and r1.
.label _restore_word
    decr r14
    lw r1, r14
    sw r0, r1
.label _take_back
    decr r14
    lw r0, r14
    b r0 _restore_word
    j r13

# Makes the list of the windows that hold the cell r11, and returns it in r2.
# Lists are made when first needed, which spreads the work over many moves.
# Overwrites r0-r3.
#
# A cell can be slot k = 0 to 3 of a window. If it is at p on a line of n slots,
# the k that fit are the bits of  (2 << p) - 1  less those of  15 >> (n - p).
.label _list_windows
    la r0, _saved_return
    sw r0, r13
    lw r0, 6
    srl r11 r0
    lw r1, -32
    add r1 r0           # x
    la r1, _width
    lla r13, _fitted_across
    j _fit
.label _fitted_across
    lw r3, 0x1101       # four bits for each direction; "up" ignores x
    mul r0 r3
    lw r0, 0x00F0
    or r0 r3
    lw r0, 63
    and r11 r0          # y
    la r1, _height
    lla r13, _fitted_up
    j _fit
.label _fitted_up
    lw r1, 0x0110
    mul r0 r1
    lw r0, 0xF00F
    or r0 r1
    and r1 r3
    la r1, _height
    lw r2, r1
    lw r0, 63
    and r11 r0
    incr r0
    sub r2 r0           # y counted from the top
    lla r13, _fitted_down
    j _fit
.label _fitted_down
    lw r1, 0x1000
    mul r0 r1
    lw r0, 0x0FFF
    or r0 r1
    and r1 r3

    la r0, _lists_end
    lw r2, r0
    not r0, r11
    sw r0, r2
    lla r1, _window_offsets
.label _append_window
    ctz r0, r3
    add r1 r0
    lwi r0, r0
    add r11 r0
    sw r2, r0
    incr r2
    decr r0, r3
    and r0 r3           # clears the lowest bit
    b r3 _append_window
    incr r2             # untouched memory is 0, which ends the list
    la r0, _lists_end
    sw r0, r2
    lla r13, _list_made
    j _check_clock
.label _list_made
    not r2, r11
    lw r2, r2
    la r0, _saved_return
    lw r13, r0
    j r13

# The k that fit, as bits in r0, for p = r0 and n = data[r1]. Overwrites r1, r2.
.label _fit
    lw r1, r1
    mov r2, r0
    sub r1 r2
    lw r1, 15
    srl r1 r2
    xor r1 r2
    lw r1, 2
    sl r1 r0
    decr r0
    and r2 r0
    j r13

.label _window_offsets  # from a cell to the window that has it as slot 0, 1, 2, 3
    .word 0x1000        # across
    .word 0x0FC0
    .word 0x0F80
    .word 0x0F40
    .word 0x2000        # up
    .word 0x1FFF
    .word 0x1FFE
    .word 0x1FFD
    .word 0x3000        # rising
    .word 0x2FBF
    .word 0x2F7E
    .word 0x2F3D
    .word 0x4000        # falling
    .word 0x3FC1
    .word 0x3F82
    .word 0x3F43


# ------------------------------------------------------------------- A turn

# Returns to r13 while there is time, and otherwise ends the turn. Overwrites
# r0-r3. Only the clock's low word is read, so a long turn goes in laps.
.label _check_clock
    time
    la r0, _alarm
    lw r1, r0
    sub r1 r3
    bltsz r3 _lap_over
    j r13
.label _lap_over
    lw r2, 0x4000
    add r2 r1
    sw r0, r1
    la r0, _laps
    lw r1, r0
    decr r2, r1
    sw r0, r2
    beqz r1 _answer
    j r13

.label _answer
    lw r0, 0x9800       # the best column at the root of the search
    lw r0, r0
    lw r1, r0
    lw r0, 6
    srl r1 r0
    lw r1, -32
    add r1 r0
    yield
    time
    mov r6, r3

.label _turn            # which began at the time r6
    lw r0, 3
    lw r3, r0           # the budget's low word
    lw r0, 0x3FFF
    and r3 r0
    add r0 r6
    lw r0, -440         # the longest stretch without a look, and the answer
    add r0 r6
    la r0, _alarm
    sw r0, r6
    lw r4, 14
    srl r3 r4
    lw r0, 2
    lw r2, r0
    lw r0, 1
    lw r1, r0
    lw r0, 0
    lw r0, r0
    or r0 r1
    lw r0, 10
    srl r2 r0
    or r0 r1
    lw r5, 4096         # whatever the budget, 67 million instructions will do
    b r1 _set_laps
    lw r5, 4
    mul r2 r5
    add r4 r5
.label _set_laps
    la r0, _laps
    sw r0, r5

    # Have a legal answer ready before the first look at the clock.
    la r5, _height
    lw r5, r5
    lw r6, -32
    mul r5 r6
    lw r0, 4
    add r0 r6           # the judge has a cell at r6 + (cell >> 6)*height + y
    la r10, _before_columns
.label _find_room
    incr r10
    lw r1, r10
    lw r0, 6
    srl r1 r0
    incr r0
    mul r5 r0
    add r6 r0
    decr r0
    lw r0, r0
    b r0 _find_room
    lw r15, 0x9800
    sw r15, r10

    # Undoing a move is quicker than making it, so this fits in any turn.
    lla r13, _tidy
.label _tidy
    lw r0, 0xA000
    beq r14 r0 _tidied
    j _take_back
.label _tidied

    # Enter the discs that the judge's board has and ours lacks. As a rule that
    # is two. If there are too many for one turn, the next turn goes on.
    la r4, _columns
    lw r11, r4
.label _compare_column
    lla r13, _compare_cell
    j _check_clock
.label _compare_cell
    lw r0, 63
    and r11 r0
    mov r1, r5
    beq r0 r1 _column_done
    lw r1, 6
    srl r11 r1
    mul r5 r1
    add r6 r1
    add r0 r1
    lw r12, r1
    b r12 _new_disc
.label _column_done
    incr r4
    lw r11, r4
    b r11 _compare_column
    j _think
.label _new_disc
    mul r12 r12         # the judge's 1 and 2 are our 1 and 4
    not r2, r11
    lw r2, r2
    b r2 _enter_disc
    lla r13, _enter_disc
    j _list_windows
.label _enter_disc
    mov r10, r4
    lla r13, _entered
    j _drop
.label _entered
    lw r14, 0xA000      # this move is for good: forget how to undo it
    la r0, _free_slots
    lw r1, r0
    decr r1
    sw r0, r1
    lw r11, r4
    j _compare_column

.label _think
    la r0, _free_slots
    lw r1, r0
    add r5 r1
    la r0, _parity
    sw r0, r1
    lw r6, 0
.label _search_root
    la r0, _depth
    sw r0, r6
    lw r4, -0x7000
    lw r5, 0x7000
    lw r7, 0
    lw r12, 1
    la r13, _search
    j _check_clock

.label _deepen          # unless the value r0 is a win or a loss, or all was seen
    lw r1, 0x4000
    add r1 r0
    bltsz r0 _settled
    la r0, _depth
    lw r6, r0
    incr r6
    la r0, _free_slots
    lw r0, r0
    bge r6 r0 _settled
    lw r0, 42
    blt r6 r0 _search_root
.label _settled
    j _answer

# Runs once, on the first turn. The columns are listed from the middle outwards.
.label _start
    la r0, _width
    sw r0, r1
    la r0, _height
    sw r0, r2
    mov r3, r1
    mul r2 r3
    la r0, _free_slots
    sw r0, r3
    lw r3, 0x5000
    la r0, _lists_end
    sw r0, r3
    lw r14, 0xA000
    la r10, _columns
    lw r11, 1
    srl r1 r11
    lw r0, 32
    add r0 r11
    lw r0, 64
    mul r0 r11          # the middle column's bottom cell
    lw r7, -64          # the way to the next column
    lw r8, -64
    lw r9, -1
    lw r3, 2
    lw r4, 28
.label _list_column
    sw r10, r11
    incr r10
    decr r0, r11
    sw r0, r3           # the floor
    mov r0, r11
    add r2 r0
    sw r0, r3           # the ceiling
    lw r0, 0x1000
    add r11 r0
    sw r0, r4           # the window along the floor
    add r7 r11
    add r8 r7           # one further, and the other way
    mul r9 r7
    mul r9 r8
    decr r1
    b r1 _list_column
    lw r6, 0
    j _turn


# ---------------------------------------------------------------- Variables
# These labels stand for data addresses, which la loads in one instruction.

.offset 0xFF80
.label _width
.offset 0xFF81
.label _height
.offset 0xFF82
.label _free_slots
.offset 0xFF83
.label _parity          # added to a cell and a side, it is odd in that side's rows
.offset 0xFF84
.label _depth
.offset 0xFF85
.label _alarm           # the clock's low word at the end of this lap
.offset 0xFF86
.label _laps            # how many of 0x4000 instructions follow it
.offset 0xFF87
.label _lists_end
.offset 0xFF88
.label _saved_return
.offset 0xFF8F
.label _before_columns
.offset 0xFF90
.label _columns         # the free cell of each column, and then 0
