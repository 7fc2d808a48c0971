;;; The champion Lambda-Man.
;;;
;;; The game has no chance in it, and main is given the ghosts' programs. So he
;;; can work out exactly what any series of moves would lead to. He has
;;;
;;;   1. an emulator of the ghosts' CPU;
;;;   2. a simulator of the game, which plays one move at a time;
;;;   3. a simple policy, which says where he would like to go;
;;;   4. a best-first search, which follows the policy far ahead, and tries other
;;;      moves where that would lose a life or waste a power pill;
;;;   5. a check of each prediction against the world. If a ghost keeps surprising
;;;      him, or is too slow to emulate, he guesses its moves instead.
;;;
;;; The search tree is kept from move to move, so most moves add only one node.
;;;
;;; A win multiplies the score by the lives left plus one, and time is nearly
;;; free. So he waits at each power pill until he can catch several ghosts, and
;;; leaves the last pill until there is nothing else to gain.
;;;
;;; To change how he plays, start with the numbers below, and then with part 3.
;;; Times are in ticks, and distances in moves.

;;; ------------------------------------------------------------ His character
;;; Change a number and save: the verdict tells you whether it helped. Or let
;;; the tuner try the marked ones.

(define horizon 50)                     ; how many moves he plans ahead
(define panic-after 8)                  ; moves without such a plan until he runs for a power pill
(define nearness 5)                     ; a ghost within this distance is on his heels

;; The search always goes on with the line that has cost least. A cost of 1000
;; makes it try whatever is cheaper in the ten moves before.
(define move-gain 100)
(define pill-gain 50)
(define fruit-gain 1000)
(define catch-gain 169)                 ; for a ghost; tune 0..1000
(define detour-cost 1000)               ; for a move that the policy did not choose
(define hunt-detour-cost 2415)          ; for one in a hunt; tune 800..3000
(define turn-cost 2500)                 ; more, if it turns round
(define still-cost 5000)                ; more, if it stands still
(define waste-cost 3517)                ; for a power pill with too few ghosts near; tune 1500..6000
(define miss-cost 4463)                 ; for each that he then fails to catch; tune 1000..6000
(define early-win-cost 40000)
(define death-cost 100000)

(define appetite 3)                     ; the ghosts that he wants for a power pill; tune 2..6
(define reach 8)                        ; how near they must be; tune 4..12
(define patience 26)                    ; moves without food until he wants one fewer; tune 10..60
(define fruit-margin 50)                ; how early he sets out for the fruit; tune 0..80
(define reserve 3)                      ; the pills that he leaves while there is more to gain; tune 1..10
(define stubborn 60)                    ; moves without food until he tries something else
(define despair 500)                    ; and until pills are worth a life
(define deepest-pocket 20)              ; the most of a dead end that lengthens his plan

;; For ghosts that he cannot predict.
(define most-surprises 4)               ; wrong predictions, close together, until he guesses
(define guess-horizon 20)
(define foresight 8)                    ; for so many moves a guessed ghost goes every way at once
(define most-copies 12)                 ; which makes at most this many more
(define hurry-cost 5000)                ; more for a guessed death, for each move sooner
(define guess-life 4)                   ; moves until he starts a new tree

;; For a crowd of ghosts. A move then adds few nodes, so he needs a longer start.
(define crowd 17)                       ; the fewest that make one
(define crowd-horizon 90)
(define crowd-panic-after 12)
(define crowd-life 200)                 ; moves until he starts a new tree
(define crowd-appetite 5)
(define most-foes 128)                  ; he simulates only the nearest
(define most-guessed-foes 24)
(define alarm 60)                       ; a surprise this near makes him plan afresh
(define swarm 14)                       ; so many groups of ghosts
(define swarm-range 20)                 ; within this distance
(define journey 90)                     ; make him move this far away
(define scatter-cost 5000)              ; for eating a group, which would come back one by one

;;; ---------------------------------------------------------------- The rules

(define walk-ticks 127)
(define eat-ticks 137)
(define fright-ticks (* 20 walk-ticks))
(define fruit-ticks (* 80 walk-ticks))
(define fruit-period (* 200 walk-ticks))
(define ghost-speeds 4)
(define ghost-instruction-limit 1024)
(define never 1000000000)

(define (ghost-ticks speed frightened?)
  (if frightened? (+ 195 (* 3 speed)) (+ 130 (* 2 speed))))

;;; --------------------------------------------------------------- His budget

;; A step may take 3,072,000 instructions, and the machine cannot count them for
;; him. So whatever is slow adds an estimate to work.
(define work 0)
(define (charge! instructions) (set! work (+ work instructions)))

(define move-budget 2100000)            ; he starts no new node after this
(define work-limit 2600000)             ; and cuts short the one in hand after this
(define heaviest-node 600000)           ; on average; beyond that he guesses

;;; ------------------------------------------------------------------- Tables

;; A table is a function from an index to an item of a list. It is a tree of
;; closures, which is three times as fast as a vector.
(define (list->table items)
  (define (build start count)
    (if (= count 1)
        (let ((item (car items)))
          (set! items (cdr items))
          (constant-table item))
        (let* ((half (/ count 2))
               (low (build start half))
               (high (build (+ start half) (- count half))))
          (split-table (+ start half) low high))))
  (build 0 (length items)))

(define (constant-table item) (lambda (_) item))
(define (split-table middle low high) (lambda (index) (if (< index middle) (low index) (high index))))

;;; ----------------------------------------------------------------- The maze

;; The maze is a graph. Each square lists its exits, and has boxes for whatever
;; changes. Nothing in those is ever wiped: each search has a new number, and a
;; note that bears an older one counts as blank.
(define-record square
  id
  position                              ; (x . y)
  exits                                 ; a box of moves; all that follow are boxes too
  content
  visit                                 ; the last walk that came here
  prey                                  ; the last hunt that had a ghost here
  tries                                 ; what the search has tried here
  pocket                                ; how far into a dead end it lies
  pill-scent
  power-scent
  refuge-scent
  fruit-scent)

;; A move leads to a square. A figure is described by the move that it made last.
(define-record move square direction back)

(define (exits-of square) (unbox (square-exits square)))
(define (content-of square) (unbox (square-content square)))
(define (pocket-of square) (unbox (square-pocket square)))
(define (same-square? a b) (= (square-id a) (square-id b)))
(define (distance-between a b) (manhattan (square-position a) (square-position b)))
(define (facing square direction) (make-move square direction (opposite direction)))
(define (junction? square) (pair? (drop (exits-of square) 2)))
(define (dead-end? square) (null? (cdr (exits-of square))))
(define (edible? content) (or (= content pill) (= content power-pill)))

(define maze nil)                       ; a table of rows, each a table of squares, with nil for walls
(define maze-width 0)
(define maze-height 0)

;; Outside the map this gives a square of its edge, which is a wall.
(define (square-at x y) ((maze y) x))
(define (square-of (x . y)) (square-at x y))

(define blank-note '(0 . 0))

(define (new-square x y content)
  (make-square (+ x (* 256 y)) (cons x y) (make-box nil) (make-box content)
               (make-box 0) (make-box 0) (make-box blank-note) (make-box 0)
               (make-box blank-note) (make-box blank-note) (make-box blank-note) (make-box blank-note)))

(define (add-exit! from to direction)
  (set-box! (square-exits from) (cons (facing to direction) (exits-of from))))

;; Joins the squares of two lists in pairs, where neither is a wall.
(define (join-all! these those direction)
  (when (and (pair? these) (pair? those))
    (when (and (pair? (car these)) (pair? (car those)))
      (add-exit! (car these) (car those) direction)
      (add-exit! (car those) (car these) (opposite direction)))
    (join-all! (cdr these) (cdr those) direction)))

;; Builds the maze, and returns all of its squares.
(define (build-maze! contents)
  (define y -1)
  (define (new-row row)
    (define x -1)
    (set! y (+ y 1))
    (map (lambda (content)
           (set! x (+ x 1))
           (if (= content wall) nil (new-square x y content)))
         row))
  (define rows (map new-row contents))
  (set! maze-width (length (car rows)))
  (set! maze-height (length rows))
  (set! maze (list->table (map list->table rows)))
  (let next ((rows rows) (above nil) (squares nil))
    (if (null? rows)
        squares
        (let ((row (car rows)))
          (join-all! row (cdr row) right)
          (join-all! above row down)
          (next (cdr rows) row (append (filter pair? row) squares))))))

;; Fills in dead ends from their tips until only loops are left. Then it numbers
;; the filled squares in the opposite order, which is from each mouth inwards.
(define (measure-pockets! squares)
  (define (open-exits square)
    (filter (lambda (exit) (zero? (pocket-of (move-square exit)))) (exits-of square)))
  (define (fill filled square)
    (let ((exits (open-exits square)))
      (if (and (zero? (pocket-of square)) (= (length exits) 1))
          (let ((outward (move-square (car exits))))
            (set-box! (square-pocket square) 1)
            (fill (cons (cons square outward) filled) outward))
          filled)))
  (for-each (lambda ((square . outward))
              (set-box! (square-pocket square) (+ (pocket-of outward) 1)))
            (fold fill nil squares)))

(define (without direction moves)
  (cond ((null? moves) nil)
        ((= direction (move-direction (car moves))) (cdr moves))
        (else (cons (car moves) (without direction (cdr moves))))))

;; The moves that may follow a move without turning back, except in a dead end.
(define (ways-on move)
  (let* ((exits (exits-of (move-square move)))
         (ways (without (move-back move) exits)))
    (if (null? ways) exits ways)))

;;; ------------------------------------------------------- The simulated game

;; A foe is a simulated ghost. Its role is what never changes.
(define-record foe move vitality memory role)
(define-record role index home program)

(define (foe-square foe) (move-square (foe-move foe)))
(define (foe-index foe) (role-index (foe-role foe)))
(define (foe-speed foe) (mod (foe-index foe) ghost-speeds))
(define (foe-program foe) (role-program (foe-role foe)))

(define (seen-foe ghost memory role)
  (make-foe (facing (square-of (ghost-position ghost)) (ghost-direction ghost))
            (ghost-vitality ghost) memory role))

;; The ghosts of one speed always move together, next on the tick that is due.
(define-record squad due foes speed)

;; A state of the game, just before he moves. The pills are in the maze itself.
(define-record state
  clock
  man                                   ; his last move
  squads
  fright-end                            ; a tick, or 0
  pills
  power-pills
  lives
  fruits                                ; the number of the last fruit that he ate
  hunger                                ; moves since he last scored
  debt)                                 ; the ghosts that he has yet to catch in this fright

;; The simulator works on one state at a time, which it keeps in these variables.
(define clock 0)
(define man nil)
(define squads nil)
(define fright-end 0)
(define pills 0)
(define power-pills 0)
(define lives 0)
(define fruits 0)
(define hunger 0)
(define debt 0)

(define (load-state! state)
  (set! clock (state-clock state))
  (set! man (state-man state))
  (set! squads (state-squads state))
  (set! fright-end (state-fright-end state))
  (set! pills (state-pills state))
  (set! power-pills (state-power-pills state))
  (set! lives (state-lives state))
  (set! fruits (state-fruits state))
  (set! hunger (state-hunger state))
  (set! debt (state-debt state)))

(define (saved-state)
  (make-state clock man squads fright-end pills power-pills lives fruits hunger debt))

(define (here) (move-square man))
(define (game-over?) (or (zero? pills) (zero? lives)))

(define ghost-count 0)
(define foe-count 0)                    ; those of them that he simulates
(define crowded? #f)
(define cramped? #f)                    ; are most pills in deep dead ends?
(define sightings nil)                  ; the world's ghosts when he last looked
(define roles nil)                      ; a table, by the ghost's index
(define man-home nil)
(define closing-time 0)                 ; after which he waits for nothing
(define first-fruit fruit-period)

(define (fruit-time number) (+ first-fruit (* (- number 1) fruit-period)))

;; The number of the first fruit that is neither eaten nor gone on a tick. There are two.
(define (next-fruit tick)
  (max (+ fruits 1) (+ 2 (/ (- tick first-fruit fruit-ticks) fruit-period))))

(define (fruit-showing? tick)
  (let ((number (next-fruit tick)))
    (and (<= number 2) (>= tick (fruit-time number)))))

(define (foes-where keep?)
  (fold (lambda (kept squad)
          (fold (lambda (kept foe) (if (keep? foe) (cons foe kept) kept)) kept (squad-foes squad)))
        nil
        squads))

;; The foes of the squad to which a ghost belongs.
(define (foes-beside index) (squad-foes (list-ref squads (mod index ghost-speeds))))

;; The rest of a squad's foes from the ghost with an index, or nil if it is not simulated.
(define (find-foe index)
  (find-tail (lambda (foe) (= (foe-index foe) index)) (foes-beside index)))

(define (change-foes! change)
  (charge! (* 100 foe-count))
  (set! squads (map (lambda (squad) (squad-with-foes squad (map change (squad-foes squad)))) squads)))

(define (visible? foe) (!= (foe-vitality foe) invisible))

(define (visible-foes-within distance square)
  (charge! (* 70 foe-count))
  (foes-where (lambda (foe) (and (visible? foe) (<= (distance-between (foe-square foe) square) distance)))))

;;; -------------------------------------------------------- 1. The ghosts' CPU

;; One CPU serves all ghosts. A turn starts with no cell in use, and a cell that
;; is read before it is written gets its value from the ghost's memory.
(define-record cell read write)
(define-record label address in-use?)

;; A memory lists the cells that are not 0, as (label . value), and has a box in
;; which the turn that follows may be noted.
(define-record memory entries sequel)

(define (new-memory entries) (make-memory entries (make-box nil)))

(define running nil)                    ; the foe whose turn it is
(define releases nil)                   ; a function for each cell in use
(define wanted 0)                       ; the direction that it has asked for
(define skew 0)                         ; the instructions that it has run, less the present address
(define recalled? #f)                   ; has it used what an earlier turn left?
(define watchful? #f)                   ; has it looked at another figure?

(define (new-cell address)
  (define value 0)
  (define in-use? #f)
  (define label (make-label address (lambda () in-use?)))
  (define (release! entries)
    (set! in-use? #f)
    (if (zero? value) entries (cons (cons label value) entries)))
  (define (write! byte)
    (set! value byte)
    (unless in-use?
      (set! in-use? #t)
      (set! releases (cons release! releases))))
  (define (read)
    (if in-use? value (begin (write! (recall address)) value)))
  (make-cell read write!))

(define (recall address)
  (let next ((entries (memory-entries (foe-memory running))))
    (charge! 28)
    (cond ((or (null? entries) (> work work-limit)) 0)
          ((= (label-address (caar entries)) address) (set! recalled? #t) (cdar entries))
          (else (next (cdr entries))))))

;; Ends a turn. The new memory has the cells that it used, and the rest of the old.
(define (release-cells!)
  (define (keep-unused entries entry)
    (charge! 25)
    (if ((label-in-use? (car entry))) entries (cons entry entries)))
  (let ((unused (fold keep-unused nil (memory-entries (foe-memory running)))))
    (new-memory (fold (lambda (entries release!) (charge! 40) (release! entries)) unused releases))))

(define ram (list->table (map new-cell (range 0 256))))
(define register (list->table (map new-cell (range 256 264))))
(define read-a (cell-read (register 0)))
(define read-b (cell-read (register 1)))
(define write-a! (cell-write (register 0)))
(define write-b! (cell-write (register 1)))

(define-enum op-mov op-inc op-dec op-add op-sub op-mul op-div op-and op-or op-xor
  op-jlt op-jeq op-jgt op-int op-hlt)
(define-enum in-register indirect immediate in-ram)

(define (program-counter? (mode . number)) (and (= mode in-register) (= number 8)))
(define (constantly value) (lambda () value))

(define (pointed-at pointer)
  (charge! 80)
  (ram (pointer)))

;; An operand becomes a function that reads it, or one that writes it.
(define (reader operand address)
  (let (((mode . number) operand))
    (case mode
      ((in-register) (if (program-counter? operand) (constantly address) (cell-read (register number))))
      ((indirect) (let ((pointer (cell-read (register number))))
                    (lambda () ((cell-read (pointed-at pointer))))))
      ((immediate) (constantly number))
      (else (cell-read (ram number))))))

(define (writer (mode . number))
  (case mode
    ((in-register) (cell-write (register number)))
    ((indirect) (let ((pointer (cell-read (register number))))
                  (lambda (byte) ((cell-write (pointed-at pointer)) byte))))
    (else (cell-write (ram number)))))

;; The machine has no bitwise instructions, but a product is odd only if both of
;; its factors are. OR and XOR follow from AND.
(define (bit-and a b)
  (define (bit weight) (* weight (mod (* (/ a weight) (/ b weight)) 2)))
  (charge! 120)
  (+ (bit 1) (bit 2)
     (if (or (< a 4) (< b 4)) 0 (+ (bit 4) (bit 8)))
     (if (or (< a 16) (< b 16)) 0 (+ (bit 16) (bit 32) (bit 64) (bit 128)))))

(define (bit-or a b) (- (+ a b) (bit-and a b)))
(define (bit-xor a b) (- (+ a b) (* 2 (bit-and a b))))

(define (report-square! square)
  (write-a! (car (square-position square)))
  (write-b! (cdr (square-position square))))

(define (foe-numbered index)
  (if (= index (foe-index running))
      running
      (let ((found (find-foe index)))
        (set! watchful? #t)
        (charge! (+ 400 (* 16 index)))
        (if (pair? found) (car found) (seen-foe (list-ref sightings index) nil nil)))))

(define (content-for-ghosts square)
  (let ((content (if (null? square) wall (content-of square))))
    (if (and (= content fruit-spot) (not (fruit-showing? (- clock 1)))) empty content)))

;; Each instruction becomes a function that does its work and then calls the
;; next. The last of a turn returns its own address.
(define (compile-interrupt service address next)
  (define (about-ghost report!)
    (lambda ()
      (let ((index (read-a)))
        (charge! 50)
        (when (and (< index ghost-count) (< work work-limit)) (report! index))
        (next))))
  (case service
    ((0) (lambda ()
           (when (< (+ skew address) ghost-instruction-limit)
             (set! wanted (if (<= (read-a) left) (read-a) (move-direction (foe-move running)))))
           (next)))
    ((1) (lambda () (set! watchful? #t) (charge! 30) (report-square! (here)) (next)))
    ((3) (lambda () (write-a! (foe-index running)) (next)))
    ((4) (about-ghost (lambda (index) (charge! 60) (report-square! (role-home (roles index))))))
    ((5) (about-ghost (lambda (index) (report-square! (foe-square (foe-numbered index))))))
    ((6) (about-ghost (lambda (index)
                        (let ((foe (foe-numbered index)))
                          (write-a! (foe-vitality foe))
                          (write-b! (move-direction (foe-move foe)))))))
    ((7) (lambda () (charge! 150) (write-a! (content-for-ghosts (square-at (read-a) (read-b)))) (next)))
    (else next)))

(define (compile-arithmetic op x y store! address next)
  (case op
    ((op-mov) (lambda () (store! (y)) (next)))
    ((op-add op-inc) (lambda () (store! (mod (+ (x) (y)) 256)) (next)))
    ((op-sub op-dec) (lambda () (store! (mod (- (x) (y)) 256)) (next)))
    ((op-mul) (lambda () (store! (mod (* (x) (y)) 256)) (next)))
    ((op-div) (lambda () (if (zero? (y)) address (begin (store! (/ (x) (y))) (next)))))
    ((op-and) (lambda () (store! (bit-and (x) (y))) (next)))
    ((op-or) (lambda () (store! (bit-or (x) (y))) (next)))
    (else (lambda () (store! (bit-xor (x) (y))) (next)))))

(define (compile-branch op x y jump next)
  (case op
    ((op-jlt) (lambda () (if (< (x) (y)) (jump) (next))))
    ((op-jeq) (lambda () (if (= (x) (y)) (jump) (next))))
    (else (lambda () (if (> (x) (y)) (jump) (next))))))

;; Code is compiled from its end, into a table of boxes, which a jump back needs.
;; Only jumps count instructions, and a jump to itself falls through.
(define (compile-jump code from to)
  (let* ((to (if (= to from) (mod (+ to 1) 256) to))
         (box (code to))
         (target (unbox box))
         (passed (- (+ from 1) to)))
    (if (> to from)
        (lambda () (set! skew (+ skew passed)) (target))
        (lambda ()
          (set! skew (+ skew passed))
          (if (< (+ skew to) ghost-instruction-limit) ((unbox box)) to)))))

(define (compile-instruction (op . operands) address code next)
  (define (operand index) (list-ref operands index))
  (define (source index) (reader (operand index) address))
  (cond ((= op op-hlt) (constantly address))
        ((= op op-int) (compile-interrupt (operand 0) address next))
        ((>= op op-jlt)
         (compile-branch op (source 1) (source 2) (compile-jump code address (operand 0)) next))
        ((not (program-counter? (operand 0)))
         (compile-arithmetic op (source 0) (if (null? (cdr operands)) (constantly 1) (source 1))
                             (writer (operand 0)) address next))
        ((= (car (operand 1)) immediate) (compile-jump code address (cdr (operand 1))))
        (else (let ((target (source 1)))
                (lambda () (charge! 100) ((compile-jump code address (target))))))))

(define-record program
  start
  turns-to-trust                        ; a box: see may-remember?
  surprises                             ; a box: how often he has lately been wrong about it
  aloof?
  anonymous?
  number)

(define trial-turns 60)

(define (interrupt? (op . operands) service) (and (= op op-int) (= (car operands) service)))

;; Does it never ask where he is?
(define (aloof? instructions)
  (not (any? (lambda (instruction) (interrupt? instruction 1)) instructions)))

;; Does it use its index only to ask where it is and how it faces?
(define (anonymous? instructions)
  (or (null? (cdr instructions))
      (and (or (not (interrupt? (car instructions) 3))
               (interrupt? (cadr instructions) 5)
               (interrupt? (cadr instructions) 6))
           (anonymous? (cdr instructions)))))


(define (compile-program instructions number)
  (define code (list->table (map (lambda (address) (make-box (constantly address))) (range 0 256))))
  (define address (length instructions))
  (define (add next instruction)
    (set! address (- address 1))
    (set-box! (code address) (compile-instruction instruction address code next))
    (unbox (code address)))
  (make-program (fold add (compile-jump code (- address 1) (mod address 256)) (reverse instructions))
                (make-box trial-turns)
                (make-box 0)
                (aloof? instructions)
                (anonymous? instructions)
                number))

;; Many ghosts share a program, which is compiled once.
(define (compile-programs sources)
  (define known nil)
  (map (lambda (source)
         (unless (any? (lambda (entry) (equal? (car entry) source)) known)
           (set! known (cons (cons source (compile-program source (length known))) known)))
         (cdar (find-tail (lambda (entry) (equal? (car entry) source)) known)))
       sources))

;; A program that remembers nothing need not run where a ghost has no choice. He
;; believes that of one that has had enough turns and has never recalled anything.
(define (may-remember? foe) (> (unbox (program-turns-to-trust (foe-program foe))) 0))

(define (erratic? program) (>= (unbox (program-surprises program)) most-surprises))

;; Runs a ghost's turn, and returns (wanted direction . memory).
(define (run-turn foe)
  (define trust (program-turns-to-trust (foe-program foe)))
  (set! running foe)
  (set! releases nil)
  (set! wanted (move-direction (foe-move foe)))
  (set! skew 0)
  (set! recalled? #f)
  (set! watchful? #f)
  (let ((last-address ((program-start (foe-program foe)))))
    (charge! (+ 200 (* 28 (+ skew last-address)))))
  (set-box! trust (if recalled? never (- (unbox trust) 1)))
  (cons wanted (release-cells!)))

;; A turn that looks at nobody else is the same in all branches of the search.
(define (take-turn foe)
  (let* ((sequel (memory-sequel (foe-memory foe)))
         (noted (unbox sequel))
         (situation (+ (* 16 (square-id (foe-square foe)))
                       (* 4 (foe-vitality foe))
                       (move-direction (foe-move foe)))))
    (if (and (pair? noted) (= (car noted) situation))
        (cdr noted)
        (let ((outcome (run-turn foe)))
          (unless watchful? (set-box! sequel (cons situation outcome)))
          outcome))))

;;; --------------------------------------------------------- 2. The simulator

(define spare-copies 0)                 ; how many more copies of ghosts a guess may make
(define desperate? #f)                  ; would he give a life for some pills?
(define panic? #f)                      ; has the search long found no way on?
(define cost 0)                         ; of the line that is being simulated

(define (pay! amount) (set! cost (+ cost amount)))

(define (moved foe move memory) (make-foe move (foe-vitality foe) memory (foe-role foe)))

;; The way that a ghost asks for, or else straight on, or else the first from up.
(define (legal-way ways wanted ahead)
  (if (null? (cdr ways))
      (car ways)
      (best-by (lambda (way)
                 (let ((direction (move-direction way)))
                   (cond ((= direction wanted) 2) ((= direction ahead) 1) (else (- direction)))))
               ways)))

;; A guess: a ghost takes the way that points at him, or away if it is afraid.
(define (guessed-way ways)
  (charge! 200)
  (best-by (lambda (way) (* (if fright-end 1 -1) (distance-between (move-square way) (here)))) ways))

;; Must a ghost's program run even though the ghost has only one way to go? In a
;; crowd he supposes that a hunter remembers no more than the turn before.
(define (needs-every-turn? foe way)
  (and (may-remember? foe)
       (not (erratic? (foe-program foe)))
       (or (not crowded?) (program-aloof? (foe-program foe)) (junction? (move-square way)))))

;; Moves a ghost, and adds it to a list. One that he has to guess at may be
;; added several times, once for each way.
(define (move-foe foe others)
  (let ((ways (ways-on (foe-move foe))))
    (cond ((null? ways) (cons foe others))
          ((and (null? (cdr ways)) (not (needs-every-turn? foe (car ways))))
           (cons (moved foe (car ways) (foe-memory foe)) others))
          ((and (not (erratic? (foe-program foe))) (< work work-limit))
           (let (((wanted . memory) (take-turn foe)))
             (cons (moved foe (legal-way ways wanted (move-direction (foe-move foe))) memory) others)))
          ((and (> spare-copies 0) (zero? fright-end))
           (set! spare-copies (- spare-copies 1))
           (fold (lambda (others way) (cons (moved foe way (foe-memory foe)) others)) others ways))
          (else (cons (moved foe (guessed-way ways) (foe-memory foe)) others)))))

(define (move-foes foes)
  (if (null? foes)
      nil
      (begin
        (charge! 170)
        (move-foe (car foes) (move-foes (cdr foes))))))

(define (meets? foe) (and (same-square? (foe-square foe) (here)) (visible? foe)))

(define met? #f)                        ; might a ghost be on his square?

;; All that move on one tick see the squads as they were before it.
(define (move-squads! tick)
  (define (move squads)
    (cond ((null? squads) nil)
          ((= (squad-due (car squads)) tick)
           (let ((foes (move-foes (squad-foes (car squads))))
                 (speed (squad-speed (car squads))))
             (when (any? meets? foes) (set! met? #t))
             (cons (make-squad (+ tick (ghost-ticks speed fright-end)) foes speed) (move (cdr squads)))))
          (else (cons (car squads) (move (cdr squads))))))
  (set! clock tick)
  (set! squads (move squads)))

(define (sent-home foe vitality)
  (make-foe (facing (role-home (foe-role foe)) down) vitality (foe-memory foe) (foe-role foe)))

(define (settle-debt!)
  (pay! (* debt miss-cost))
  (set! debt 0))

(define (end-fright!)
  (when (= clock fright-end)
    (set! fright-end 0)
    (set! met? #t)
    (settle-debt!)
    (change-foes! (lambda (foe) (foe-with-vitality foe standard)))))

;; His debt is the ghosts that made this power pill worth eating.
(define (frighten!)
  (settle-debt!)
  (set! debt (if (or panic? crowded?) 0 (min (ghosts-wanted) (prey-near (here)))))
  (set! fright-end (+ clock fright-ticks))
  (change-foes! (lambda (foe)
                  (make-foe (facing (foe-square foe) (move-back (foe-move foe)))
                            (max (foe-vitality foe) frightened) (foe-memory foe) (foe-role foe)))))

(define (score! gain)
  (pay! (- gain))
  (set! hunger 0))

(define (eat! content)
  (set-box! (square-content (here)) empty)
  (if (= content pill)
      (set! pills (- pills 1))
      (begin (frighten!) (set! power-pills (- power-pills 1))))
  (score! pill-gain))

(define (catch foe)
  (score! (cond ((not crowded?) catch-gain) (panic? 0) (else (- scatter-cost))))
  (set! debt (max 0 (- debt 1)))
  (sent-home foe invisible))

(define (lose-life!)
  (set! lives (- lives 1))
  (unless (and desperate? (> lives 0)) (pay! death-cost))
  (set! man (facing man-home down))
  (change-foes! (lambda (foe) (sent-home foe standard))))

(define (collide!)
  (when (and met? (any? (lambda (squad) (any? meets? (squad-foes squad))) squads))
    (if fright-end
        (change-foes! (lambda (foe) (if (meets? foe) (catch foe) foe)))
        (lose-life!)))
  (set! met? #f))

(define (next-event)
  (fold (lambda (tick squad) (min tick (squad-due squad))) (if fright-end fright-end never) squads))

;; Plays a move of his, and all that happens until his next, in the order of the rules.
(define (simulate! move)
  (let* ((start clock)
         (content (content-of (move-square move)))
         (on-fruit? (= content fruit-spot))
         (end (+ start (if (or (edible? content) (and on-fruit? (fruit-showing? (- start 1))))
                           eat-ticks
                           walk-ticks))))
    (when (= (next-event) start) (move-squads! start))
    (set! man move)
    (set! met? #t)
    (set! hunger (+ hunger 1))
    (end-fright!)
    (when (edible? content) (eat! content))
    (collide!)
    (let next ((tick (next-event)))
      (when (and (< tick end) (not (game-over?)))
        (move-squads! tick)
        (end-fright!)
        (collide!)
        (next (next-event))))
    (when (and on-fruit? (or (fruit-showing? start) (fruit-showing? (- end 1))))
      (set! fruits (next-fruit start))
      (score! fruit-gain))
    (set! clock end)))

;;; -------------------------------------------------------- 3a. Finding the way

(define walks 0)

(define (first-visit? square)
  (and (!= (unbox (square-visit square)) walks)
       (begin (set-box! (square-visit square) walks) #t)))

;; Walks breadth first from some moves, but not through power pills, to the nearest
;; wanted square within a distance. Returns (square . first move), or nil.
(define (find-nearest wanted? moves distance)
  (define limit (min work-limit (+ work 150000)))
  (define (enter later move first-move)
    (if (first-visit? (move-square move)) (cons (cons (move-square move) first-move) later) later))
  (set! walks (+ walks 1))
  (set-box! (square-visit (here)) walks)
  (let next ((front (fold (lambda (front move) (enter front move move)) nil moves))
             (later nil)
             (distance distance))
    (if (null? front)
        (and (pair? later) (> distance 1) (< work limit) (next later nil (- distance 1)))
        (let (((square . first-move) (car front)))
          (charge! 150)
          (cond ((wanted? square) (car front))
                ((= (content-of square) power-pill) (next (cdr front) later distance))
                (else (next (cdr front)
                            (fold (lambda (later exit) (enter later exit first-move)) later (exits-of square))
                            distance)))))))

(define (move-towards wanted? moves distance)
  (let ((nearest (find-nearest wanted? moves distance)))
    (and (pair? nearest) (cdr nearest))))

;; A scent spreads from a goal, and leaves (number . distance) in one box of each
;; square. It spreads only as far as it is asked, a little at a time, and through
;; power pills only when there is no other way. The result is a function of a square
;; and the work to spend. It gives the distance, or never if the scent is not there yet.
(define scents 0)

(define (new-scent box-of goal)
  (define number (+ scents 1))
  (define front (list goal))
  (define blocked nil)
  (define distance 0)
  (define (reached? square) (= (car (unbox (box-of square))) number))
  (define (mark! square) (set-box! (box-of square) (cons number distance)))
  (define (enter later exit)
    (let ((square (move-square exit)))
      (charge! 70)
      (cond ((reached? square) later)
            ((= (content-of square) power-pill) (set! blocked (cons square blocked)) later)
            (else (mark! square) (cons square later)))))
  (define (spread!)
    (set! distance (+ distance 1))
    (set! front (fold (lambda (later square) (fold enter later (exits-of square))) nil front))
    (when (null? front)
      (set! front (filter (lambda (square) (and (not (reached? square)) (begin (mark! square) #t))) blocked))
      (set! blocked nil)))
  (set! scents number)
  (mark! goal)
  (lambda (square effort)
    (let next ((limit (+ work effort)))
      (cond ((reached? square) (cdr (unbox (box-of square))))
            ((and (pair? front) (< work limit)) (spread!) (next limit))
            (else never)))))

;; The move along a scent, or nil.
(define (follow scent)
  (and (< (scent (here) (min 100000 (- work-limit work))) never)
       (best-by (lambda (exit) (- (scent (move-square exit) 0))) (exits-of (here)))))

;; Makes a function that finds a distant square among some that may still be wanted, or nil.
;; Each call goes on round the list, drops what is eaten, and takes the nearest that it saw.
(define (new-survey wanted? all)
  (define unchecked nil)
  (define kept nil)
  (lambda ()
    (when (null? unchecked)
      (set! unchecked (if (null? kept) all kept))
      (set! kept nil))
    (let next ((best nil) (nearest never) (limit (min work-limit (+ work 500000))))
      (if (or (null? unchecked) (> work limit))
          best
          (let* ((square (car unchecked))
                 (distance (if (wanted? square) (distance-between square (here)) never)))
            (set! unchecked (cdr unchecked))
            (charge! 50)
            (when (< distance never)
              (charge! 50)
              (set! kept (cons square kept)))
            (if (< distance nearest) (next square distance limit) (next best nearest limit)))))))

;; A guide leads to one kind of food. It is a function that is told how much is
;; left, and gives the next move or nil. It keeps to one goal until he eats some,
;; or has long been busy with something else.
(define (new-guide kind box-of squares)
  (define (wanted? square) (= (content-of square) kind))
  (define survey (new-survey wanted? (filter wanted? squares)))
  (define goal nil)
  (define scent nil)
  (define left-before 0)
  (define last-asked 0)
  (define (choose-goal! left)
    (let ((nearest (find-nearest wanted? (exits-of (here)) never)))
      (set! goal (if (pair? nearest) (car nearest) (survey)))
      (set! left-before left)
      (when (pair? goal) (set! scent (new-scent box-of goal)))))
  (lambda (left)
    (let ((beside (find-tail (lambda (exit) (wanted? (move-square exit))) (exits-of (here))))
          (stale? (> clock (+ last-asked (* horizon walk-ticks)))))
      (set! last-asked (max last-asked clock))
      (if (pair? beside)
          (car beside)
          (begin
            (when (or stale? (null? goal) (not (wanted? goal)) (< left left-before)) (choose-goal! left))
            (and (pair? goal) (follow scent)))))))

;;; ------------------------------------------------------------- 3b. The policy

(define pill-guide nil)
(define power-guide nil)
(define fruit-scent nil)

;; Each ghost in a chain is worth double the last, so he waits for several.
(define (ghosts-wanted)
  (if (> clock closing-time)
      0
      (max 0 (- (min ghost-count (if crowded? crowd-appetite appetite)) (/ hunger patience)))))

(define (prey-near square) (length (visible-foes-within reach square)))

(define hunts 0)

;; The move towards the nearest ghost that he might yet catch, or nil.
(define (hunt)
  (let* ((range (+ 2 (/ (- fright-end clock) walk-ticks)))
         (prey (visible-foes-within range (here))))
    (set! hunts (+ hunts 1))
    (for-each (lambda (foe) (set-box! (square-prey (foe-square foe)) hunts)) prey)
    (and (pair? prey)
         (move-towards (lambda (square) (= (unbox (square-prey square)) hunts)) (exits-of (here)) range))))

(define (fruit-distance) (fruit-scent (here) 0))

;; In a crowd he only clears the maze: it is deadly to wait for fruit or for a chain.
(define (fruit-to-come?)
  (let ((number (next-fruit clock)))
    (and (<= number 2)
         (not crowded?)
         (< (fruit-distance) (/ (- (+ (fruit-time number) fruit-ticks) clock) walk-ticks)))))

(define (time-for-fruit?)
  (and (fruit-to-come?)
       (< (- (fruit-time (next-fruit clock)) clock) (* (+ (fruit-distance) fruit-margin) eat-ticks))))

(define (chains-to-come?) (and (> power-pills 0) (not crowded?)))

;; The last pill ends the game, so a few can wait for the power pills and the fruit.
(define (saving-pills?)
  (and (<= pills reserve)
       (< clock closing-time)
       (or (> debt 0) (fruit-to-come?) (and (chains-to-come?) (< hunger despair)))))

(define seed 1)

(define (random limit)
  (set! seed (mod (+ (* seed 75) 74) 65537))
  (mod seed limit))

;; Any way on, which breaks a pattern that he and the ghosts have fallen into.
(define (wander)
  (let ((ways (ways-on man)))
    (list-ref ways (random (length ways)))))

(define (run-for-power-pill)
  (let ((ways (ways-on man)))
    (and (pair? (cdr ways))
         (move-towards (lambda (square) (= (content-of square) power-pill)) ways 25))))

;; A crowd closes in on him wherever he stays, so now and then he moves far away.
;; Ghosts that follow him fall in with each other, and in time make a few groups.
(define refuge nil)                     ; a scent, or nil

(define (fleeing?)
  (when (and (pair? refuge) (< (refuge (here) 0) 4)) (set! refuge nil))
  (pair? refuge))

(define (swarmed?)
  (set! walks (+ walks 1))
  (>= (count (lambda (foe) (first-visit? (foe-square foe))) (visible-foes-within swarm-range (here))) swarm))

(define (ghosts-around position distance)
  (charge! (* 50 ghost-count))
  (count (lambda (ghost) (<= (manhattan (ghost-position ghost) position) distance)) sightings))

(define (near-the-edge? (x . y))
  (< (min (min x y) (min (- maze-width x) (- maze-height y))) (/ journey 3)))

;; Of some squares a journey away, takes the one with the fewest ghosts on the way.
(define (choose-refuge! (x . y))
  (define (candidate _)
    (let ((dx (- (random (* 2 journey)) journey)))
      (square-at (+ x dx) (+ y (* (- journey (abs dx)) (- (* 2 (random 2)) 1))))))
  (define (reachable? square) (and (pair? square) (< (fruit-scent square 0) never)))
  (define (appeal square)
    (let (((far-x . far-y) (square-position square)))
      (- (if (= (content-of square) pill) 2 0)
         (if (near-the-edge? (square-position square)) 30 0)
         (ghosts-around (cons (/ (+ x far-x) 2) (/ (+ y far-y) 2)) (/ journey 2)))))
  (let ((candidates (filter reachable? (map candidate (range 0 32)))))
    (when (pair? candidates)
      (set! refuge (new-scent square-refuge-scent (best-by appeal candidates))))))

;; The move that he would like when there is no ghost to hunt, or nil for any. When
;; he cannot get at the pills he tries the power pills, or wanders now and then.
(define (forage pressed?)
  (cond ((and panic? (> power-pills 0) (zero? fright-end)) (run-for-power-pill))
        ((fleeing?) (follow refuge))
        ((time-for-fruit?) (follow fruit-scent))
        ((and (chains-to-come?) (or cramped? (saving-pills?) (>= hunger stubborn))) (power-guide power-pills))
        ((saving-pills?) (follow fruit-scent))
        ((and pressed? (not crowded?) (>= hunger stubborn) (< (mod hunger stubborn) (/ stubborn 3))) nil)
        (else (pill-guide pills))))

(define (turns-round? move) (and (= (move-direction move) (move-back man)) (not (dead-end? (here)))))
(define (stands-still? move) (same-square? (move-square move) (here)))

;; With a ghost on his heels he turns round only in a dead end.
(define (forage-or-run pressed?)
  (let ((move (forage pressed?)))
    (if (or (null? move) (and pressed? (turns-round? move) (zero? (pocket-of (here))))) (wander) move)))

;; What a move costs for eating something that he is saving.
(define (waste move)
  (let ((content (content-of (move-square move))))
    (cond ((= content power-pill)
           (if (or panic? (>= (prey-near (move-square move)) (ghosts-wanted))) 0 waste-cost))
          ((and (= content pill) (= pills 1) (saving-pills?)) early-win-cost)
          (else 0))))

;; His exits, and a move into a wall if there is one, by which he stands still.
(define (possible-moves)
  (let ((exits (exits-of (here))))
    (let next ((direction up))
      (cond ((> direction left) exits)
            ((any? (lambda (exit) (= (move-direction exit) direction)) exits) (next (+ direction 1)))
            (else (cons (make-move (here) direction -1) exits))))))

;; Calls (offer move price) for each move. The one that he likes is free, and if
;; that would waste something, so is waiting. A move that he had planned comes first.
(define (price-moves pressed? planned offer)
  (let* ((chase (and fright-end (not crowded?) (hunt)))
         (liked (cond ((pair? planned) planned) ((pair? chase) chase) (else (forage-or-run pressed?))))
         (liked-price (if (pair? planned) 0 (waste liked)))
         (detour (if (and (pair? chase) (> debt 0)) hunt-detour-cost detour-cost)))
    (define (price move)
      (cond ((> liked-price 0) (if (turns-round? move) move-gain 0))
            ((stands-still? move) (+ detour still-cost))
            ((turns-round? move) (+ detour turn-cost))
            (else detour)))
    (for-each (lambda (move)
                (offer move (if (= (move-direction move) (move-direction liked))
                                liked-price
                                (+ (waste move) (price move)))))
              (possible-moves))))

;;; ------------------------------------------------------------ 4. The search

;; A node is a state that some line of moves leads to.
(define-record node
  depth                                 ; moves since the start of the game
  parent                                ; a box, which is emptied when that node is past
  serial
  move
  meal                                  ; what the move's square held
  state)

(define (parent-of node) (unbox (node-parent node)))
(define (same-node? a b) (= (node-serial a) (node-serial b)))
(define (node-square node) (move-square (state-man (node-state node))))
(define (node-lives node) (state-lives (node-state node)))

(define nodes 0)
(define root nil)                       ; the present
(define plan nil)                       ; the end of the line that he follows
(define shown nil)                      ; the node whose pills the maze shows
(define first-depth 0)                  ; at which this tree began
(define guessing? #f)                   ; does he guess at any of its ghosts?

;; A branch is a move that is yet to be tried from a node, or nil if the game is over there.
(define-record branch node move cost fingerprint)
(define branches empty-heap)

(define (new-node parent depth move meal)
  (set! nodes (+ nodes 1))
  (make-node depth (make-box parent) nodes move meal (saved-state)))

(define (ancestor node depth)
  (if (> (node-depth node) depth) (ancestor (parent-of node) depth) node))

;; The nodes from the root to a node, before the rest of a line.
(define (line-to node rest)
  (if (same-node? node root) (cons node rest) (line-to (parent-of node) (cons node rest))))

(define (still-possible? node)
  (or (same-node? node shown)
      (begin
        (charge! 1200)
        (same-node? (ancestor node (node-depth root)) root))))

(define (set-meal! node content)
  (when (edible? (node-meal node))
    (set-box! (square-content (move-square (node-move node))) content)))

;; Puts back the pills that one line has eaten, and takes away those of another.
(define (show! node)
  (let travel ((from shown) (to node))
    (charge! 60)
    (cond ((same-node? from to) nil)
          ((>= (node-depth from) (node-depth to))
           (set-meal! from (node-meal from))
           (travel (parent-of from) to))
          (else
           (travel from (parent-of to))
           (set-meal! to empty))))
  (set! shown node)
  (load-state! (node-state node)))

;; The search tries a square only once with the same fingerprint, which stands for
;; the time and the nearest ghosts. Or it would try every way to pace about in a trap.
(define (fingerprint depth near)
  (define (add sum foe)
    (let ((id (square-id (foe-square foe))))
      (+ sum (* id (+ id 7919)))))
  (fold add (+ (* 1000003 depth) (* 4096 power-pills) (* 4 debt) lives) near))

(define searches 0)

(define (first-try? (_ move _ . fingerprint))
  (let* ((box (square-tries (move-square move)))
         (tries (if (= (car (unbox box)) searches) (cdr (unbox box)) nil)))
    (and (not (any? (lambda (tried) (charge! 25) (= tried fingerprint)) tries))
         (begin (set-box! box (cons searches (cons fingerprint tries))) #t))))

;; A new tree first tries the plan of the old one, which took work to find.
(define old-plan nil)

(define (planned-move node)
  (and (pair? old-plan)
       (= (node-depth (car old-plan)) (node-depth node))
       (same-square? (node-square (car old-plan)) (here))
       (begin
         (set! old-plan (cdr old-plan))
         (and (pair? old-plan) (node-move (car old-plan))))))

(define (add-branch! branch) (set! branches (heap-push branches (branch-cost branch) branch)))

(define (add-branches! node)
  (if (game-over?)
      (add-branch! (make-branch node nil cost 0))
      (let* ((near (visible-foes-within nearness (here)))
             (print (fingerprint (node-depth node) near)))
        (price-moves (pair? near) (planned-move node)
                     (lambda (move price) (add-branch! (make-branch node move (+ cost price) print)))))))

;; Of two lines that may both be doomed, he prefers the one that lasts and feeds him longer.
(define (outlasts? a b)
  (define (merit node) (- (node-depth node) (* 2 (state-pills (node-state node)))))
  (or (same-node? b root)
      (> (node-lives a) (node-lives b))
      (and (= (node-lives a) (node-lives b)) (> (merit a) (merit b)))))

(define node-work 0)                    ; the recent work of a node, on average

;; Simulates a branch, which makes a new node with branches of its own.
(define (grow! (parent move price . _))
  (define work-before work)
  (define depth (+ (node-depth parent) 1))
  (show! parent)
  (set! cost (- price move-gain))
  (set! spare-copies (if (and guessing? (<= depth (+ first-depth foresight)))
                         (- (+ foe-count most-copies) (length (foes-where visible?)))
                         0))
  (let ((meal (content-of (move-square move))))
    (simulate! move)
    (when (and guessing? (< lives (node-lives parent)))
      (pay! (* hurry-cost (max 0 (- (+ first-depth guess-horizon) depth)))))
    (set! shown (new-node parent depth move meal)))
  (set! node-work (+ node-work (/ (- work work-before node-work) 64)))
  (charge! 3000)
  (add-branches! shown)
  (when (outlasts? shown plan) (set! plan shown)))

;; A line that ends in a dead end has to show that he gets out again.
(define (far-enough? (node move . _))
  (or (null? move)
      (>= (- (node-depth node) (node-depth root))
          (+ (cond (guessing? guess-horizon) (crowded? crowd-horizon) (else horizon))
             (if cramped? 0 (* 2 (min (pocket-of (node-square node)) deepest-pocket)))))))

;; Grows the cheapest branch until that is far enough ahead, and tells whether it
;; got there. If the budget ends first, his plan is the line that lasts longest.
(define (search!)
  (and (not (heap-empty? branches))
       (< work move-budget)
       (let* ((branch (heap-front branches))
              (possible? (still-possible? (branch-node branch))))
         (cond ((and possible? (far-enough? branch))
                (set! plan (branch-node branch))
                #t)
               (else
                (charge! 700)
                (set! branches (heap-pop branches))
                (when (and possible? (first-try? branch)) (grow! branch))
                (search!))))))

;; Starts a new tree from the simulator's state.
(define (restart! depth)
  (set! root (new-node nil depth man empty))
  (set! plan root)
  (set! shown root)
  (set! first-depth depth)
  (set! guessing? (pair? (foes-where (lambda (foe) (erratic? (foe-program foe))))))
  (set! searches (+ searches 1))
  (set! branches empty-heap)
  (set! cost 0)
  (add-branches! root))

;; Now and then he forgets all but the best branches, or they would fill the memory.
(define (prune!)
  (define old branches)
  (set! searches (+ searches 1))
  (set! branches empty-heap)
  (let next ((old old) (count 100))
    (unless (or (heap-empty? old) (zero? count))
      (charge! 700)
      (when (>= (node-depth (branch-node (heap-front old))) (node-depth root)) (add-branch! (heap-front old)))
      (next (heap-pop old) (- count 1)))))

;;; ------------------------------------------------- 5. Checking the predictions

(define watch-range never)              ; within which he has to know of every ghost

;; Calls (f result ghost index distance) for each of the world's ghosts.
(define (fold-ghosts f result)
  (define position (square-position (here)))
  (charge! (* 80 ghost-count))
  (let next ((result result) (ghosts sightings) (index 0))
    (if (null? ghosts)
        result
        (next (f result (car ghosts) index (manhattan (ghost-position (car ghosts)) position))
              (cdr ghosts)
              (+ index 1)))))

;; The rest of a squad's foes from one that is just like a ghost of the world, or nil.
(define (find-double ghost index)
  (find-tail (lambda (foe)
               (charge! 30)
               (and (same-position? (square-position (foe-square foe)) (ghost-position ghost))
                    (= (move-direction (foe-move foe)) (ghost-direction ghost))
                    (= (foe-vitality foe) (ghost-vitality ghost))))
             (foes-beside index)))

;; The indexes of the ghosts that are not where he expected them.
(define (unexpected-ghosts)
  (fold-ghosts (lambda (indexes ghost index distance)
                 (if (or (> distance watch-range) (pair? (find-double ghost index)))
                     indexes
                     (cons index indexes)))
               nil))

(define (surprises-of index) (program-surprises (role-program (roles index))))

;; Counts a surprise against the program of the first ghost that he did simulate.
(define (blame! indexes)
  (let ((simulated (find-tail (lambda (index) (pair? (find-foe index))) indexes)))
    (when (pair? simulated)
      (let ((surprises (surprises-of (car simulated))))
        (set-box! surprises (+ (unbox surprises) 1))))))

;; There are at most four programs, which the first four ghosts have.
(define (change-surprises! change)
  (for-each (lambda (index) (set-box! (surprises-of index) (change (unbox (surprises-of index)))))
            (range 0 (min ghost-count 4))))

(define (forgive!) (change-surprises! (lambda (count) (if (< count most-surprises) 0 count))))
(define (give-up-emulating!) (change-surprises! (lambda (_) most-surprises)))

;; A ghost of the world as a foe, with the memory that he has worked out for it.
(define (recognise ghost index)
  (let* ((known (find-foe index))
         (known (if (pair? known) known (find-double ghost index))))
    (charge! 1000)
    (seen-foe ghost (if (pair? known) (foe-memory (car known)) (new-memory nil)) (roles index))))

;; Ghosts that are alike, in one place and of one speed, stay together for good.
(define (twins? a b)
  (charge! 30)
  (and (same-square? (foe-square a) (foe-square b))
       (= (move-direction (foe-move a)) (move-direction (foe-move b)))
       (= (foe-vitality a) (foe-vitality b))
       (= (foe-speed a) (foe-speed b))
       (= (program-number (foe-program a)) (program-number (foe-program b)))
       (program-anonymous? (foe-program a))))

;; Of a crowd he simulates the nearest ghosts, and only one of any twins. Those that
;; never look at him count as near: they cost little, and he must not lose their memory.
(define (foes-in-crowd)
  (define (add near ghost index distance)
    (let ((program (role-program (roles index))))
      (heap-push near
                 (if (and (program-aloof? program) (not (erratic? program))) (min distance alarm) distance)
                 (recognise ghost index))))
  (set! watch-range alarm)
  (let next ((near (fold-ghosts add empty-heap)) (foes nil) (room (if guessing? most-guessed-foes most-foes)))
    (cond ((heap-empty? near) foes)
          ((zero? room) (set! watch-range (min alarm (/ (* 2 (heap-priority near)) 3))) foes)
          ((any? (lambda (foe) (twins? foe (heap-front near))) foes) (next (heap-pop near) foes room))
          (else (next (heap-pop near) (cons (heap-front near) foes) (- room 1))))))

(define (foes-to-simulate)
  (if crowded?
      (foes-in-crowd)
      (fold-ghosts (lambda (foes ghost index _) (cons (recognise ghost index) foes)) nil)))

;; If he takes over in the middle of a game, he cannot know when the squads are due.
;; Then he keeps a window for each, (earliest . latest) from now, and narrows it
;; by how many moves its first ghost makes between two of his.
(define windows nil)

(define (whole-window speed) (cons 0 (- (ghost-ticks speed fright-end) 1)))
(define (window-middle (earliest . latest)) (/ (+ earliest latest) 2))
(define (unsure-of-timing?) (any? (lambda ((earliest . latest)) (> (- latest earliest) 12)) windows))

(define (narrow-windows! before old-sightings)
  (define gap (- clock (state-clock before)))
  (define (narrowed speed)
    (let* ((window (list-ref windows speed))
           (due (+ (state-clock before) (window-middle window)))
           (wait (ghost-ticks speed (<= due (max fright-end (state-fright-end before)))))
           (distance (manhattan (ghost-position (list-ref old-sightings speed))
                               (ghost-position (list-ref sightings speed))))
           (moves (if (> distance 2) (< due clock) distance))
           (shift (- (* moves wait) gap))
           (earliest (max 0 (+ (car window) shift)))
           (latest (min (+ (cdr window) shift) (if (zero? moves) never (- wait 1)))))
      (if (<= earliest latest) (cons earliest latest) (whole-window speed))))
  (set! windows (map narrowed (range 0 (length windows)))))

;; Makes the simulator's state that of the world. If he took over late, it is also
;; where he learns the time, from the first fruit that he sees.
(define (observe! world)
  (define real-man (world-man world))
  (define (regrouped squad foes)
    (make-squad (if (pair? windows)
                    (+ clock (window-middle (list-ref windows (squad-speed squad))))
                    (squad-due squad))
                (filter (lambda (foe) (= (foe-speed foe) (squad-speed squad))) foes)
                (squad-speed squad)))
  (set! man (facing (square-of (man-position real-man)) (man-direction real-man)))
  (set! lives (man-lives real-man))
  (set! fright-end (if (man-vitality real-man) (+ clock (man-vitality real-man)) 0))
  (set! debt 0)
  (let ((foes (foes-to-simulate)))
    (set! foe-count (length foes))
    (set! squads (map (lambda (squad) (regrouped squad foes)) squads)))
  (when (and (> (world-fruit world) 0) (not (fruit-showing? clock)))
    (set! first-fruit (- (+ clock (world-fruit world)) fruit-ticks))
    (set! fruits 0)))

;; Starts a new tree if the old one no longer fits the world, or has grown stale.
;; He marks the ghosts that surprise him. In a crowd that may be his own fault,
;; since he skips some of their turns.
(define (check-plan! world)
  (define real-man (world-man world))
  (define age (- (node-depth root) first-depth))
  (define unexpected (unexpected-ghosts))
  (for-each (lambda (index) (draw-cell (ghost-position (list-ref sightings index)) orange))
            (take unexpected 8))
  (unless (or (unsure-of-timing?) (and crowded? (or fright-end (< age 3)))) (blame! unexpected))
  (when (or (pair? unexpected)
            (not (same-position? (square-position (here)) (man-position real-man)))
            (!= lives (man-lives real-man))
            (>= age (cond (guessing? guess-life) (crowded? crowd-life) (else never))))
    (set! old-plan (if (= (node-lives plan) lives) (line-to plan nil) nil))
    (show! root)
    (observe! world)
    (restart! (node-depth root))))

;;; ------------------------------------------------------------------- A step

;; Draws the line that he plans, from bend to bend, as far as it goes without a death.
(define (draw-plan)
  (define (position node) (square-position (node-square node)))
  (define colour (if (< (node-lives plan) (node-lives root)) red green))
  (let next ((from root) (line (line-to plan nil)))
    (let (((node . rest) line))
      (cond ((or (null? rest) (< (node-lives (car rest)) (node-lives node)))
             (draw-arrow (position from) (position node) colour))
            ((= (move-direction (node-move node)) (move-direction (node-move (car rest)))) (next from rest))
            (else
             (unless (same-square? (node-square from) (node-square node))
               (draw-line (position from) (position node) colour))
             (next node rest))))))

(define last-state nil)                 ; at his last move
(define stuck 0)                        ; moves since his plan was last long enough

(define (think! world)
  (set! work 0)
  (load-state! (node-state root))
  (let ((old-sightings sightings))
    (set! sightings (world-ghosts world))
    (when (and (pair? windows) (pair? last-state)) (narrow-windows! last-state old-sightings)))
  (set! desperate? (and (not crowded?) (> hunger despair)))
  (set! panic? (> stuck (if crowded? crowd-panic-after panic-after)))
  (when (> node-work heaviest-node) (give-up-emulating!))
  (when (and crowded? (null? refuge) (swarmed?)) (choose-refuge! (square-position (here))))
  (check-plan! world)
  (when (zero? (mod (node-depth root) 64))
    (prune!)
    (forgive!))
  (set! stuck (if (search!) 0 (+ stuck 1)))
  (when (same-node? plan root)
    (show! root)
    (restart! (node-depth root))
    (grow! (heap-front branches))))

;; Makes the first move of the plan, and returns its direction.
(define (play world)
  (think! world)
  (draw-plan)
  (show! plan)
  (set! last-state (node-state root))
  (set! root (ancestor plan (+ (node-depth root) 1)))
  (set-box! (node-parent root) nil)
  (move-direction (node-move root)))

;; Variables outlast a step, so the state that the game carries for him is unused.
(define (step unused world)
  (cons unused (if (null? (exits-of (square-of (man-position (world-man world))))) up (play world))))

(define (enlist-ghosts! ghosts sources)
  (define programs (compile-programs sources))
  (define (role index)
    (make-role index (square-of (ghost-position (list-ref ghosts index))) (list-ref programs index)))
  (set! sightings ghosts)
  (set! ghost-count (length ghosts))
  (set! crowded? (>= ghost-count crowd))
  (when (pair? ghosts) (set! roles (list->table (map role (range 0 ghost-count)))))
  (set! squads (map (lambda (speed) (make-squad (ghost-ticks speed #f) nil speed))
                    (range 0 (min ghost-count ghost-speeds)))))

(define (main world ghost-programs)
  (define rows (world-map world))
  (define squares (build-maze! rows))
  (define (holding content) (filter (lambda (square) (= (content-of square) content)) squares))
  (measure-pockets! squares)
  (enlist-ghosts! (world-ghosts world) ghost-programs)
  (set! man-home (car (holding man-start)))
  (set! pills (length (holding pill)))
  (set! power-pills (length (holding power-pill)))
  (set! cramped? (> (* 2 (count (lambda (square) (> (pocket-of square) 4)) (holding pill))) pills))
  (set! pill-guide (new-guide pill square-pill-scent squares))
  (set! power-guide (new-guide power-pill square-power-scent squares))
  (set! fruit-scent (new-scent square-fruit-scent (car (holding fruit-spot))))
  (for-each (lambda (square) (fruit-scent square never)) squares)
  (set! closing-time (* 12 walk-ticks maze-width maze-height)) ; the game ends at 16
  (set! clock walk-ticks)
  (when (> (man-score (world-man world)) 0) (set! windows (map whole-window (map squad-speed squads))))
  (observe! world)
  (when (pair? (exits-of (here))) (restart! 0))
  (cons nil step))
