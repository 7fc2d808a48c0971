;;; The champion Lambda-Man.
;;;
;;; A win multiplies the score by the lives left plus one, and time is nearly
;;; free. So he stays alive first, and is greedy second. Before each move he
;;;
;;;   1. forecasts how soon a ghost could be on each square, whatever its program;
;;;   2. rehearses a longer chase, with ghosts that come straight for him;
;;;   3. keeps the moves that do best in both, and picks among those the way to
;;;      a frightened ghost, to the fruit, or to a pill.
;;;
;;; He saves power pills until ghosts are close, and the last pills until there
;;; is nothing else to gain. Every search has a budget, so that a move stays
;;; within its limit on any map.
;;;
;;; Times are in ticks from now, and distances in moves.

;;; ---------------------------------------------------------------- The rules

(define walk-ticks 127)
(define eat-ticks 137)
(define ghost-ticks 130)                ; of the fastest ghost
(define frightened-ghost-ticks 195)
(define first-fruit (* 200 walk-ticks))
(define second-fruit (* 400 walk-ticks))
(define fruit-ticks (* 80 walk-ticks))
(define never 100000000)

;;; ------------------------------------------------------------ His character
;;; Change a number and save: the verdict tells you whether it helped.

(define sight 14)                       ; he ignores ghosts that are farther off
(define foresight 10)                   ; the length of the forecast
(define deepest-pocket 20)              ; the most that a dead end adds to those
(define alarm 4)                        ; a ghost this near calls for a rehearsal
(define rehearsal 22)                   ; and this is its length
(define most-chasers 6)                 ; the ghosts that take part in it

(define pounce 4)                       ; prey this near a power pill counts 2
(define reach 11)                       ; and this near, 1
(define appetite 7)                     ; the count that he waits for
(define patience 12)                    ; the waits after which he settles for 1 less
(define long-wait 120)                  ; and for none
(define prey-worth 30)                  ; a ghost's worth with no moves to spare
(define hope 2)                         ; how far beyond the end of fright he gives chase
(define getaway 2)                      ; a catch this long before the end needs no caution
(define carefree 5)                     ; with more fright left than this he fears nothing

(define reserve 5)                      ; the pills that he leaves while there is more to gain
(define fruit-margin 15)                ; how early he sets out for the fruit

(define stubborn 50)                    ; moves without food until he fixes on one pill
(define hunger-step 16)                 ; further ones that each make him look less far ahead

(define rehearsal-budget 150)           ; squares in the rehearsal of one move
(define near-budget 300)                ; in an everyday search
(define far-budget 2000)                ; in any search

;;; --------------------------------------------------------------- His memory

;; Variables outlast a step, so the state that the game carries for him is unused.
(define maze nil)                       ; a grid of squares, with nil for walls
(define pills nil)                      ; lists of squares; some may be eaten by now
(define power-pills nil)
(define pills-left 0)
(define power-pills-left 0)
(define clock walk-ticks)               ; the tick of this move
(define closing-time 0)                 ; after which he waits for nothing
(define hunger 0)                       ; moves since he last ate
(define idle 0)                         ; coming moves that do not add to it: he is waiting
(define waited 0)                       ; times that he has passed up a power pill
(define fright 0)                       ; how long the ghosts will stay harmless

;;; ----------------------------------------------------------------- The maze

;; The machine has no arrays, and a grid costs some 200 instructions a look-up.
;; So the maze is a graph: each square lists its exits, and keeps what searches
;; note about it in boxes and closures.
(define-record square
  position
  exits                                 ; a box of moves
  first-visit?                          ; a function: is it new to this search?
  haunt!                                ; a function: a ghost could come in now
  danger                                ; a function: how soon could one be here?
  content                               ; a box, like all that follow
  ghosts                                ; how many visible ones stand here
  pocket                                ; how far into a dead end it lies
  fruit-scent
  food-scent)

;; A move leads to a square. A ghost is described by the move that it made last.
(define-record move square direction back)

(define (move-position move) (square-position (move-square move)))

(define (content-of square) (unbox (square-content square)))
(define (exits-of square) (unbox (square-exits square)))
(define (danger-of square) ((square-danger square)))
(define (ghosts-on square) (unbox (square-ghosts square)))
(define (pocket-of square) (unbox (square-pocket square)))

;; Nothing is ever wiped. Each search and each forecast has a new number, and a
;; note that bears an older one counts as blank.
(define search 0)
(define forecast 0)
(define ghost-time 0)
(define ghost-front nil)                ; where ghosts may go next: (barred direction . exits)

(define (new-square position content)
  (define exits (make-box nil))
  (define visited 0)
  (define haunted 0)
  (define danger 0)
  (define unhaunted-exit 0)
  (define (first-visit?)
    (and (!= visited search)
         (begin (set! visited search) #t)))
  ;; A ghost cannot turn back. So the first to come may leave by all exits but
  ;; one, the first from another side by that one too, and later ones add nothing.
  (define (haunt! back)
    (cond ((!= haunted forecast)
           (set! haunted forecast)
           (set! danger ghost-time)
           (set! unhaunted-exit back)
           (set! ghost-front (cons (cons back (unbox exits)) ghost-front)))
          ((and (!= back unhaunted-exit) (>= unhaunted-exit 0))
           (set! unhaunted-exit -1)
           (set! ghost-front (cons (cons back (unbox exits)) ghost-front)))))
  (make-square position exits first-visit? haunt!
               (lambda () (if (= haunted forecast) danger never))
               (make-box content) (make-box 0) (make-box 0) (make-box no-scent) (make-box no-scent)))

(define (add-exit! from to direction)
  (set-box! (square-exits from)
            (cons (make-move to direction (opposite direction)) (exits-of from))))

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
           (if (= content wall) nil (new-square (cons x y) content)))
         row))
  (define rows (map new-row contents))
  (set! maze (rows->grid rows))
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

;;; ---------------------------------------------------------------- Searching

;; A walk has reached a square at a time, and began with a certain move.
(define-record walk square time move)

;; What a search's look function says of a square.
(define-enum go-on turn-back found)

(define (first-walk move) (make-walk (move-square move) 0 move))
(define (walk-from square) (list (make-walk square 0 nil)))

(define (edible? content) (or (= content pill) (= content power-pill)))
(define (ticks-on content) (if (edible? content) eat-ticks walk-ticks))

;; Searches breadth first, and calls (look square content leaving) once a square,
;; with the time at which he would leave it. Returns the walk that is found, or nil.
(define (explore walks budget look)
  (set! search (+ search 1))
  (let next ((walks (filter (lambda (walk) ((square-first-visit? (walk-square walk)))) walks))
             (later nil)
             (budget budget))
    (if (null? walks)
        (and (pair? later) (> budget 0) (next later nil budget))
        (let* ((walk (car walks))
               (content (content-of (walk-square walk)))
               (leaving (+ (walk-time walk) (ticks-on content))))
          (case (look (walk-square walk) content leaving)
            ((go-on)
             (for-each (lambda (exit)
                         (when ((square-first-visit? (move-square exit)))
                           (set! later (cons (make-walk (move-square exit) leaving (walk-move walk)) later))))
                       (exits-of (walk-square walk)))
             (next (cdr walks) later (- budget 1)))
            ((turn-back) (next (cdr walks) later budget))
            (else walk))))))

;; A scent is (number . distance from its source). Spreading one takes a queue of
;; (square . distance) and returns what is left of it, so the work can be shared
;; between steps.
(define no-scent '(0 . 0))

(define (scent-distance box number)
  (let ((scent (unbox box)))
    (if (= (car scent) number) (cdr scent) never)))

(define (spread-scent box-of number queue budget)
  (if (or (queue-empty? queue) (zero? budget))
      queue
      (let (((square . distance) (queue-front queue))
            (queue (queue-pop queue)))
        (for-each (lambda (exit)
                    (let ((box (box-of (move-square exit))))
                      (when (= (scent-distance box number) never)
                        (set-box! box (cons number (+ distance 1)))
                        (set! queue (queue-push queue (cons (move-square exit) (+ distance 1)))))))
                  (exits-of square))
        (spread-scent box-of number queue (- budget 1)))))

(define (start-scent box-of number source)
  (set-box! (box-of source) (cons number 0))
  (queue-push empty-queue (cons source 0)))

(define (follow-scent box-of number moves)
  (best-by (lambda (move) (- (scent-distance (box-of (move-square move)) number))) moves))

;;; ---------------------------------------------------------- 1. The forecast

;; Moves every ghost along all of its ways at once, up to the horizon. A ghost's
;; next move may be on this very tick, and it does no harm before fright ends.
(define (forecast! ghosts horizon)
  (set! forecast (+ forecast 1))
  (set! ghost-time fright)
  (set! ghost-front nil)
  (for-each (lambda (ghost) ((square-haunt! (move-square ghost)) (move-back ghost))) ghosts)
  (let next ((time 0) (budget far-budget))
    (when (and (< time horizon) (> budget 0) (pair? ghost-front))
      (let ((front ghost-front))
        (set! ghost-front nil)
        (set! ghost-time (max time fright))
        (for-each (lambda (entry)
                    (set! budget (- budget 1))
                    (for-each (lambda (exit)
                                (when (or (!= (move-direction exit) (car entry)) (null? (cddr entry)))
                                  ((square-haunt! (move-square exit)) (move-back exit))))
                              (cdr entry)))
                  front)
        (next (next-ghost-move time) budget)))))

(define (next-ghost-move time)
  (+ time (if (< time fright) frightened-ghost-ticks ghost-ticks)))

(define (last-pill? content) (and (= pills-left 1) (= content pill)))

;; How long he is sure to live after a move, up to enough. He counts only on
;; squares that he reaches ahead of every ghost. A power pill among them saves
;; him, and so does winning. Time in a dead end counts half: it ends badly.
(define (freedom move enough)
  (define longest (- (min (danger-of (move-square move)) eat-ticks) eat-ticks))
  (define (look square content leaving)
    (let ((danger (danger-of square)))
      (cond ((= content power-pill) found)
            ((< danger leaving)
             (if (and (last-pill? content) (> danger (- leaving eat-ticks))) found turn-back))
            ((last-pill? content) found)
            (else
             (set! longest (max longest (if (pocket-of square) (/ (min danger enough) 2) danger)))
             (if (>= longest enough) found go-on)))))
  (if (pair? (explore (list (first-walk move)) near-budget look)) enough longest))

;;; --------------------------------------------------------- 2. The rehearsal

;; The forecast cannot see far, since soon the ghosts could be anywhere. So he
;; also plays the chase out, on a guess: each ghost takes the way that points at him.
(define (chase ghost target)
  (let next ((exits (exits-of (move-square ghost))) (best nil) (nearest never))
    (cond ((null? exits) (if (null? best) (turn-round ghost) best))
          ((= (move-direction (car exits)) (move-back ghost)) (next (cdr exits) best nearest))
          ((and (null? best) (null? (cdr exits))) (car exits))
          (else
           (let* ((dx (- (car (move-position (car exits))) (car target)))
                  (dy (- (cdr (move-position (car exits))) (cdr target)))
                  (distance (+ (* dx dx) (* dy dy))))
             (if (< distance nearest)
                 (next (cdr exits) (car exits) distance)
                 (next (cdr exits) best nearest)))))))

(define (turn-round ghost)
  (let ((exits (exits-of (move-square ghost))))
    (if (null? exits) ghost (car exits))))

;; How long he would live after a move at a time, up to enough. The ghosts move
;; next when they are due. This searches depth first, and stops at the first escape.
(define rehearsal-left 0)

(define (rehearse move time ghosts due enough)
  (let* ((here (move-position move))
         (content (content-of (move-square move)))
         (leaving (+ time (ticks-on content))))
    (set! rehearsal-left (- rehearsal-left 1))
    (let wait ((ghosts ghosts) (due due))
      (cond ((= content power-pill) enough)
            ((and (> leaving fright) (any? (lambda (ghost) (same-position? here (move-position ghost))) ghosts))
             time)
            ((last-pill? content) enough)
            ((< due leaving)
             (wait (fold (lambda (moved ghost) (cons (chase ghost here) moved)) nil ghosts)
                   (next-ghost-move due)))
            (else
             (let ((exits (exits-of (move-square move))))
               (fold (lambda (longest exit)
                       (if (and (< longest enough)
                                (> rehearsal-left 0)
                                (or (!= (move-direction exit) (move-back move)) (null? (cdr exits))))
                           (max longest (rehearse exit leaving ghosts due enough))
                           longest))
                     (min leaving enough)
                     exits)))))))

;; The ghosts within a distance of a position.
(define (within distance position ghosts)
  (filter (lambda (ghost) (<= (manhattan (move-position ghost) position) distance)) ghosts))

(define (chasers-of position ghosts)
  (let narrow ((ghosts ghosts) (distance sight))
    (cond ((null? (drop ghosts most-chasers)) ghosts)
          ((< distance 2) (take ghosts most-chasers))
          (else (narrow (within distance position ghosts) (- distance 2))))))

;; From inside a dead end he must see ghosts this much sooner.
(define (way-out square) (min (pocket-of square) deepest-pocket))

;; The moves that do best in the forecast and the rehearsal together. Often all
;; of them do. The hungrier he is the less he asks, as only a win brings the bonus.
(define (safe-moves here ghosts)
  (define daring (/ (max 0 (- hunger stubborn)) hunger-step))
  (define (look-ahead moves) (* ghost-ticks (max 2 (- moves daring))))
  (define horizon (max (look-ahead (+ foresight (way-out here))) (+ fright (look-ahead 4))))
  (define alarmed? (pair? (within alarm (square-position here) ghosts)))
  (define chasers (chasers-of (square-position here) ghosts))
  (define (rate move)
    (let ((sure (freedom move horizon))
          (enough (look-ahead rehearsal)))
      (set! rehearsal-left rehearsal-budget)
      (cons (+ sure (if (or alarmed? (< sure horizon)) (rehearse move 0 chasers 0 enough) enough))
            move)))
  (forecast! ghosts horizon)
  (if (null? ghosts)
      (exits-of here)
      (let* ((rated (map rate (exits-of here)))
             (best (car (best-by car rated))))
        (map cdr (filter (lambda (rating) (= (car rating) best)) rated)))))

;;; -------------------------------------------------------------- 3. The goal

(define saving-pills? #f)
(define luring? #f)                     ; is he after a power pill?

(define (saved-pill? content) (and saving-pills? (last-pill? content)))

;; The move towards the nearest wanted square that he can reach without eating
;; what he is saving, or nil. If wary, he keeps out of danger.
(define (head-for wanted? moves wary?)
  (let ((walk (explore (map first-walk moves) near-budget
                       (lambda (square content leaving)
                         (cond ((and wary? (< (danger-of square) leaving)) turn-back)
                               ((wanted? content) found)
                               ((or (= content power-pill) (saved-pill? content)) turn-back)
                               (else go-on))))))
    (and (pair? walk) (walk-move walk))))

;; Takes the first of two ways to choose a move that gives one.
(define (either move otherwise) (if (pair? move) move (otherwise)))

(define (seek wanted? moves)
  (either (head-for wanted? moves #t)
          (lambda () (head-for wanted? moves #f))))

;; The move that leads to the most prey, where a ghost counts for more the more
;; moves he has to spare on reaching it; or nil, if none has enough to spare.
(define (hunt moves enough)
  (define (prospect move)
    (define worth 0)
    (explore (list (first-walk move)) near-budget
             (lambda (square content leaving)
               (let ((spare (/ (- (+ fright walk-ticks) leaving 1) walk-ticks)))
                 (cond ((or (< spare enough) (= content power-pill) (last-pill? content)) turn-back)
                       (else
                        (set! worth (+ worth (* (ghosts-on square) (+ prey-worth (* (- spare enough) (- spare enough))))))
                        go-on)))))
    (cons worth move))
  (and (> fright 0)
       (let ((best (best-by car (map prospect moves))))
         (and (> (car best) 0) (cdr best)))))

;; He knows when the fruit comes, and sets out in time to meet it.
(define (fetch-fruit here moves showing)
  (let ((distance (scent-distance (square-fruit-scent here) 1))
        (due (- (if (<= clock first-fruit) first-fruit second-fruit) clock)))
    (and (< distance never)
         (< (* distance walk-ticks) (if (> showing 0) showing (+ due fruit-ticks)))
         (or (> showing 0) (and (>= due 0) (< due (* (+ distance fruit-margin) eat-ticks))))
         (begin
           (set! idle 1)
           (either (seek (lambda (content) (= content fruit-spot)) moves)
                   (lambda () (follow-scent square-fruit-scent 1 moves)))))))

;; The last pill ends the game, so a few can wait for the power pills and the fruit.
(define (more-to-gain? here world)
  (and (< clock closing-time)
       (or (> fright 0)
           (and (> power-pills-left 0) (< hunger (* 4 stubborn)))
           (and (= (man-lives (world-man world)) 3)
                (< (scent-distance (square-fruit-scent here) 1) never)
                (or (<= clock second-fruit) (> (world-fruit world) 0))))))

(define (count-prey square)
  (define prey 0)
  (explore (walk-from square) near-budget
           (lambda (square _ leaving)
             (set! prey (+ prey (* (ghosts-on square) (if (> leaving (* (+ pounce 1) eat-ticks)) 1 2))))
             (if (> leaving (* reach eat-ticks)) turn-back go-on)))
  prey)

;; Each ghost in a chain is worth double the last, so he waits by a power pill
;; for as many as will come.
(define (ripe? square world)
  (let ((ghosts (length (world-ghosts world))))
    (set! waited (+ waited 1))
    (set! idle 2)
    (or (zero? ghosts)
        (> clock closing-time)
        (> waited long-wait)
        (and (zero? fright)
             (>= (count-prey square) (max 1 (- (min (+ (* 2 ghosts) 1) appetite) (/ waited patience))))))))

;; Leaves out the moves that eat what he is saving, unless there are no others.
(define (thrifty-moves moves world)
  (let ((thrifty (filter (lambda (move)
                           (let ((content (content-of (move-square move))))
                             (if (= content power-pill)
                                 (ripe? (move-square move) world)
                                 (not (saved-pill? content)))))
                         moves)))
    (if (null? thrifty) moves thrifty)))

;; He clears the pills first, while the power pills are there to fall back on.
(define (food? content) (= content (if luring? power-pill pill)))

(define (graze moves)
  (and (< hunger stubborn) (seek food? moves)))

;; When no food is near, or he keeps changing his mind, he fixes on one square
;; and follows a scent that spreads from it.
(define trek-goal nil)
(define trek-number 0)
(define trek-queue empty-queue)

(define (drop-eaten squares budget)
  (if (and (pair? squares) (> budget 0) (not (edible? (content-of (car squares)))))
      (drop-eaten (cdr squares) (- budget 1))
      squares))

;; The nearest food if the budget reaches it, or else any.
(define (distant-food here)
  (set! pills (drop-eaten pills far-budget))
  (set! power-pills (drop-eaten power-pills far-budget))
  (let ((walk (explore (walk-from here) far-budget (lambda (_ content _) (if (food? content) found go-on))))
        (known (if (and luring? (> power-pills-left 0)) power-pills pills)))
    (if (pair? walk)
        (walk-square walk)
        (and (pair? known) (edible? (content-of (car known))) (car known)))))

(define (trek here moves)
  (when (null? trek-goal)
    (set! trek-goal (distant-food here))
    (set! trek-number (+ trek-number 1))
    (set! trek-queue (if (null? trek-goal) empty-queue (start-scent square-food-scent trek-number trek-goal))))
  (let spread ((budget far-budget))
    (when (and (> budget 0) (= (scent-distance (square-food-scent here) trek-number) never))
      (set! trek-queue (spread-scent square-food-scent trek-number trek-queue 50))
      (spread (- budget 50))))
  (follow-scent square-food-scent trek-number moves))

;;; ------------------------------------------------------------------- A step

;; Among the safe moves: a ghost, then the fruit, then food near or far.
(define (choose here ghosts world)
  (let* ((threats (if (> fright (* carefree walk-ticks)) nil ghosts))
         (moves (thrifty-moves (safe-moves here threats) world))
         (move (if (null? (cdr moves)) (car moves) (hunt moves (- hope))))
         (move (if (null? move) (fetch-fruit here moves (world-fruit world)) move))
         (move (if (null? move) (graze moves) move)))
    (if (null? move) (trek here moves) move)))

;; Keeps his own map and clock in step with the game's.
(define (arrive! square)
  (let ((content (content-of square)))
    (set! clock (+ clock (ticks-on content)))
    (if (> idle 0) (set! idle (- idle 1)) (set! hunger (+ hunger 1)))
    (when (edible? content)
      (set-box! (square-content square) empty)
      (set! hunger 0)
      (set! trek-goal nil)
      (cond ((= content pill) (set! pills-left (- pills-left 1)))
            (else (set! waited 0)
                  (set! power-pills-left (- power-pills-left 1)))))))

;; A ghost of the game's, as a move in his maze.
(define (last-move ghost)
  (make-move (grid-ref maze (ghost-position ghost)) (ghost-direction ghost) (opposite (ghost-direction ghost))))

(define (ghosts-near position distance world)
  (filter (lambda (ghost) (<= (manhattan (ghost-position ghost) position) distance)) (world-ghosts world)))

(define (count-ghosts! ghosts change)
  (for-each (lambda (ghost)
              (set-box! (square-ghosts (move-square ghost)) (+ (ghosts-on (move-square ghost)) change)))
            ghosts))

;; He turns to the power pills when he is done with the pills, or cannot get at them.
(define (take-stock! here world)
  (set! fright (man-vitality (world-man world)))
  (set! saving-pills? (and (<= pills-left reserve) (more-to-gain? here world)))
  (when (and saving-pills? (zero? power-pills-left))
    (set! idle 1))
  (let ((lure? (or saving-pills? (and (> power-pills-left 0) (>= hunger (* 2 stubborn))))))
    (when (!= lure? luring?)
      (set! luring? lure?)
      (set! trek-goal nil))))

(define (play here world)
  (take-stock! here world)
  (let* ((near (ghosts-near (square-position here) (+ sight (* 2 (way-out here)) (/ fright walk-ticks)) world))
         (ghosts (map last-move near))
         (visible (if (zero? fright)
                      ghosts
                      (map last-move (filter (lambda (ghost) (!= (ghost-vitality ghost) invisible)) near)))))
    (count-ghosts! visible 1)
    (let ((move (either (hunt (exits-of here) getaway) (lambda () (choose here ghosts world)))))
      (count-ghosts! visible -1)
      (arrive! (move-square move))
      (move-direction move))))

(define (step state world)
  (let ((here (grid-ref maze (man-position (world-man world)))))
    (cons state (if (null? (exits-of here)) up (play here world)))))

(define (main world ghost-programs)
  (define squares (build-maze! (world-map world)))
  (define (holding content) (filter (lambda (square) (= (content-of square) content)) squares))
  (measure-pockets! squares)
  (for-each (lambda (source) (spread-scent square-fruit-scent 1 (start-scent square-fruit-scent 1 source) never))
            (holding fruit-spot))
  (set! pills (holding pill))
  (set! power-pills (holding power-pill))
  (set! pills-left (length pills))
  (set! power-pills-left (length power-pills))
  (set! closing-time (* 12 walk-ticks (grid-width maze) (grid-height maze))) ; the game ends at 16
  (cons nil step))
